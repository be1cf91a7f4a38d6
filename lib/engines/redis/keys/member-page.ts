import type { MembersRequest } from '@/lib/engines/key-writer';
import { Fault } from '@/lib/model/fault';
import { CollectionType, type Member, type MemberPage } from '@/lib/model/members';
import { noRoomFor } from '../headroom';
import type { Reader } from '../reader';
import { addFieldTtls } from './field-ttls';
import { readerOf } from './key-reads';
import { describeKeys } from './keys';
import { measure } from './measure';
import { memberOf, sizeOf } from './member-cells';
import { type RawMember, startOf, stepOf } from './member-walk';
import { COLLECTIONS } from './members';
import { PageSize } from './page-size';
import { MAX_MEMBER_BYTES } from './value';

const PAGE_BYTES = 4 * 2 ** 20;
/** A size is only an average of a sample, so one reply holds no more members than would fit at 1 MB each. */
export const MAX_STEP_MEMBERS = 25;
/** A search grows to this while its replies stay within the room. It takes Redis under a millisecond or so. */
const MAX_SEARCH_STEP_MEMBERS = 1000;
export const MAX_STEPS = 100;
const MAX_SEARCH_MS = 1000;

/** null for a missing key. */
export async function collectionTypeOf(reader: Reader, key: Buffer, db: number): Promise<CollectionType | null> {
  const [facts] = await describeKeys(reader, [key], db, ['type']);
  if (!facts) return null;
  // With the type withheld, a read brings out the reason.
  if (facts.type === null && !(await readerOf(reader, key, db, 0)())) return null;
  const { data: type } = CollectionType.safeParse(facts.type);
  if (!type) throw new Fault('conflict', `This key is a ${facts.type}, which has no members to list.`);
  return type;
}

/** An index, a score and an id are places to go to, and no part of what is searched. */
function holds(type: CollectionType, { name, value, fields }: RawMember, wanted: Buffer): boolean {
  if (fields) return fields.some((field) => field.some((part) => part.includes(wanted)));
  return (type !== 'list' && name.includes(wanted)) || (type !== 'zset' && value !== null && value.includes(wanted));
}

export async function readMembers(
  reader: Reader,
  key: Buffer,
  { db, cursor, limit, contains, order, from }: MembersRequest & { db: number },
): Promise<MemberPage | null> {
  const type = await collectionTypeOf(reader, key, db);
  if (!type) return null;
  if (cursor !== undefined && !(type === 'stream' ? /^\d+-\d+$/ : /^\d{1,20}$/).test(cursor)) {
    throw new Fault('bad-request', `That is not a cursor of a ${type}.`);
  }
  const measured = await measure(reader, key, db, COLLECTIONS[type]);
  if (!measured) return null;
  const { total, memberBytes } = measured;
  if (memberBytes > MAX_MEMBER_BYTES)
    throw new Fault('too-large', 'The members average over 8 MB, and Redis cannot send part of one.');
  const refusal = noRoomFor('One member', memberBytes, await reader.room());
  if (refusal) throw refusal;

  const read = readerOf(reader, key, db, 0);
  const descending = order === 'desc' || (order === 'auto' && type === 'stream');
  const walk = { key, type, descending, address: reader.address };
  const wanted = contains ? Buffer.from(contains) : null;
  const deadline = performance.now() + (wanted ? MAX_SEARCH_MS : Infinity);
  const last = (total ?? Infinity) - 1;
  const size = new PageSize(memberBytes);
  const members: Member[] = [];
  let at: string | null = cursor ?? (await startOf(walk, total ?? 0, from, read));
  if (type === 'list' && descending && Number(at) > last) at = String(Math.max(0, last));
  let [scanned, bytes, most] = [0, 0, MAX_STEP_MEMBERS];
  for (let steps = 0; at !== null && members.length < limit && bytes < PAGE_BYTES && steps < MAX_STEPS; steps++) {
    if (scanned > 0 && performance.now() > deadline) break;
    const lacking = limit - members.length;
    const count = size.next(await reader.room(), wanted ? most : Math.min(lacking, most));
    const step = stepOf(walk, at, count);
    const replies = await read(step.args);
    if (!replies) return null;
    size.note(replies[0]);
    const { members: met, next } = step.parse(replies[0] ?? null);
    const found = wanted ? met.filter((member) => holds(type, member, wanted)) : met;
    if (found.length > lacking && count > lacking) {
      // A scan's cursor cannot point into a step, so one with too many matches is taken again, shorter.
      most = Math.max(lacking, Math.floor((count * lacking) / found.length));
      continue;
    }
    const ascendingAt = type === 'zset' && descending ? String(Math.max(0, last - Number(at) - count + 1)) : at;
    for (const member of found) {
      members.push(memberOf(member, ascendingAt));
      bytes += sizeOf(member);
    }
    if (wanted) most = Math.min(2 * most, MAX_SEARCH_STEP_MEMBERS);
    scanned += met.length;
    at = next;
  }
  if (type === 'hash') await addFieldTtls(reader, key, db, members);
  const isPastEnd = (type === 'list' || type === 'zset') && Number(at) > last;
  return { type, total, members, scanned, cursor: isPastEnd ? null : at };
}
