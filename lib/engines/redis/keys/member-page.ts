import { isUtf8 } from 'node:buffer';
import { Fault } from '@/lib/model/fault';
import { keyNameOf } from '@/lib/model/key-name';
import { type Cell, CollectionType, type Member, type MemberPage } from '@/lib/model/members';
import { noRoomFor } from '../headroom';
import type { Reader } from '../reader';
import { pairsOf, type Reply } from '../replies';
import { readerOf } from './key-reads';
import { describeKeys } from './keys';
import { measure } from './measure';
import { COLLECTIONS } from './members';
import { PageSize } from './page-size';
import { MAX_MEMBER_BYTES } from './value';

const MAX_CELL_BYTES = 64 * 1024;
const PAGE_BYTES = 4 * 2 ** 20;
/** A size is only an average of a sample, so one reply holds no more members than would fit at 1 MB each. */
const MAX_STEP_MEMBERS = 25;
const MAX_STEPS = 100;

function cellOf(reply: Reply | string | undefined): Cell {
  const whole = Buffer.isBuffer(reply) ? reply : Buffer.from(String(reply));
  const shown = whole.subarray(0, MAX_CELL_BYTES);
  const [binary, truncated] = [!isUtf8(whole), shown.length < whole.length];
  const text = binary ? keyNameOf(shown) : shown.toString();
  return { text, base64: truncated ? null : whole.toString('base64'), bytes: whole.length, binary, truncated };
}

function membersOf(type: CollectionType, reply: Reply, from: string): Member[] {
  const outer = Array.isArray(reply) ? reply : [];
  const found = (type === 'hash' || type === 'set') && Array.isArray(outer[1]) ? outer[1] : outer;
  if (type === 'set') return found.map((name) => ({ name: cellOf(name), value: null }));
  if (type === 'list') return found.map((value, at) => ({ name: cellOf(Number(from) + at), value: cellOf(value) }));
  if (type !== 'stream') return pairsOf(found).map(([name, value]) => ({ name: cellOf(name), value: cellOf(value) }));
  return found.flatMap(pairsOf).map(([id, fields]) => {
    const parts = pairsOf(fields).map((field) => field.map((part) => JSON.stringify(cellOf(part).text)).join(':'));
    return { name: cellOf(id), value: cellOf(`{${parts.join(',')}}`) };
  });
}

export async function readMembers(
  connection: Reader,
  key: Buffer,
  { db, cursor, limit }: { db: number; cursor?: string; limit: number },
): Promise<MemberPage | null> {
  const [facts] = await describeKeys(connection, [key], db, ['type']);
  if (!facts) return null;
  const read = readerOf(connection, key, db, 0);
  // With the type withheld, a read brings out the reason.
  if (facts.type === null && !(await read())) return null;
  const { data: type } = CollectionType.safeParse(facts.type);
  const collection = type && COLLECTIONS[type];
  if (!type || !collection) throw new Fault('conflict', `This key is a ${facts.type}, which has no members to list.`);
  if (cursor !== undefined && !(type === 'stream' ? /^\d+-\d+$/ : /^\d{1,20}$/).test(cursor)) {
    throw new Fault('bad-request', `That is not a cursor of a ${type}.`);
  }
  const measured = await measure(connection, key, db, collection);
  if (!measured) return null;
  const { total, memberBytes } = measured;
  if (memberBytes > MAX_MEMBER_BYTES)
    throw new Fault('too-large', 'The members average over 8 MB, and Redis cannot send part of one.');
  const refusal = noRoomFor('One member', memberBytes, await connection.room());
  if (refusal) throw refusal;

  const size = new PageSize(memberBytes);
  const members: Member[] = [];
  let from: string | null = cursor ?? collection.start;
  for (
    let steps = 0, bytes = 0;
    from !== null && members.length < limit && bytes < PAGE_BYTES && steps < MAX_STEPS;
    steps++
  ) {
    const count = size.next(await connection.room(), Math.min(limit - members.length, MAX_STEP_MEMBERS));
    const replies = await read(collection.pageArgs(key, from, count));
    if (!replies) return null;
    const [reply = null] = replies;
    size.note(reply);
    for (const member of membersOf(type, reply, from)) {
      members.push(member);
      bytes += member.name.bytes + (member.value?.bytes ?? 0);
    }
    from = collection.page(reply, from, count, connection.address).next;
  }
  const isRanged = type === 'list' || type === 'zset';
  return { type, total, members, cursor: isRanged && total !== null && Number(from) >= total ? null : from };
}
