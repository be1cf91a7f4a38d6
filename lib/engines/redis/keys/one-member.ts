import type { StoredMember } from '@/lib/engines/key-writer';
import { Fault } from '@/lib/model/fault';
import type { CollectionType } from '@/lib/model/members';
import { noRoomFor } from '../headroom';
import type { Reader } from '../reader';
import { type Command, numberOf, type Reply } from '../replies';
import { addFieldTtls, unlessRefused } from './field-ttls';
import { type Read, readerOf } from './key-reads';
import { digestOf, jsonOf, memberOf, parseRef } from './member-cells';
import { collectionTypeOf, MAX_STEP_MEMBERS, MAX_STEPS } from './member-page';
import { membersOf, type RawMember, stepOf, type Walk } from './member-walk';
import { shortScore } from './members';
import { PageSize } from './page-size';

const MAX_OPENED_BYTES = 60 * 2 ** 20;
/** How far a sorted set's member may have moved towards the start since it was listed. */
const RANK_DRIFT = 100;
const LOOKUPS = { hash: 'HGET', list: 'LINDEX', set: 'SISMEMBER', zset: 'ZSCORE' };
const NAME_FORMS: Partial<Record<CollectionType, [RegExp, string]>> = {
  list: [/^\d{1,15}$/, "A list's member is named by its index, from 0."],
  stream: [/^\d+-\d+$/, "A stream entry's id looks like 1700000000000-0."],
};

export function lookupOf(key: Buffer, type: CollectionType, name: Buffer): Command['args'] {
  const [form, advice = ''] = NAME_FORMS[type] ?? [];
  if (form && !form.test(name.toString())) throw new Fault('bad-request', advice);
  return type === 'stream' ? ['XRANGE', key, name, name] : [LOOKUPS[type], key, name];
}

/** What the reply to `lookupOf` holds; null if the member is not there. */
export function lookedUp(type: CollectionType, name: Buffer, reply: Reply): RawMember | null {
  if (type === 'stream') return membersOf(type, reply)[0] ?? null;
  if (type === 'set') return reply === 1 ? { name, value: null } : null;
  return Buffer.isBuffer(reply) ? { name, value: type === 'zset' ? shortScore(reply) : reply } : null;
}

async function walkTo(digest: string, step: string, walk: Walk, size: PageSize, reader: Reader, read: Read) {
  let at: string | null = walk.type === 'zset' ? String(Math.max(0, Number(step) - RANK_DRIFT)) : step;
  for (let steps = 0; at !== null && steps < 2 * MAX_STEPS; steps++) {
    const { args, parse } = stepOf(walk, at, size.next(await reader.room(), MAX_STEP_MEMBERS));
    const [reply = null] = (await read(args)) ?? [];
    if (reply === null) break;
    size.note(reply);
    const { members, next } = parse(reply);
    const member = members.find(({ name }) => digestOf(name) === digest);
    if (member) return member;
    at = next;
  }
  return null;
}

/** null if the key or the member has gone. */
export async function readMember(reader: Reader, key: Buffer, db: number, ref: string): Promise<StoredMember | null> {
  const place = parseRef(ref);
  if (!place) throw new Fault('bad-request', "That is not a member's ref. Take one from a page of members.");
  const type = await collectionTypeOf(reader, key, db);
  if (!type) return null;
  const read = readerOf(reader, key, db, 0);
  // Only a hash tells a member's length. For the others, the one that it had when listed must do.
  const measured =
    type === 'hash' && 'name' in place ? await read(['HSTRLEN', key, place.name]).catch(unlessRefused) : null;
  const bytes = numberOf(measured?.[0]) ?? place.bytes;
  if (bytes > MAX_OPENED_BYTES)
    throw new Fault('too-large', 'The member is over 60 MB, and Redis cannot send part of one.');
  const refusal = noRoomFor('This member', bytes, await reader.room(true));
  if (refusal) throw refusal;

  const walk = { key, type, descending: false, address: reader.address };
  const raw =
    'name' in place
      ? lookedUp(type, place.name, (await read(lookupOf(key, type, place.name)))?.[0] ?? null)
      : await walkTo(place.digest, place.step, walk, new PageSize(bytes), reader, read);
  if (!raw) return null;
  const member = memberOf(raw, 'step' in place ? place.step : '0');
  if (type === 'hash') await addFieldTtls(reader, key, db, [member]);
  const { name, value, fields } = raw;
  const data = fields ? jsonOf(fields) : type === 'zset' ? name : (value ?? name);
  return { type, member, name, data, fieldValues: fields?.map((field) => field[1]) ?? [] };
}
