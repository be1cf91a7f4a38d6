import { Fault } from '@/lib/model/fault';
import { PageSize } from '../keys/page-size';
import { scanPageOf } from '../keys/scan';
import type { Reader } from '../reader';
import { command, faultOf, isError, unexpectedReply } from '../replies';
import { SLOTS, slotOf } from '../topology/slot';

/** A table is measured in this many parts, so that a slot and a part make 32 bits. */
export const PARTS = 2 ** 18;
const PAGE_KEYS = 1000;
/** A page aims short of the end, because one that passes it is asked for again. */
const AIM = 0.7;

/** The first parts of one hash table. */
export interface Stretch {
  /** null where the database is one table. */
  slot: number | null;
  /** In the whole table. */
  keys: number;
  parts: number;
}

interface Walk extends Stretch {
  cursor: string;
  /** In parts. */
  at: number;
  most: number;
}

export const opaqueCursor = (address: string): Fault =>
  new Fault(
    'unsupported',
    `The SCAN cursor of ${address} is not a position in a hash table, so a part of a scan is no fair sample.`,
  );

/** SCAN counts through the buckets with the bits reversed, so this rises evenly whatever the size of the table. */
function positionOf(text: string, slot: number | null): number {
  if (!/^\d{1,20}$/.test(text)) return Number.NaN;
  let cursor = BigInt(text);
  if (slot !== null) cursor = Number(cursor % BigInt(SLOTS)) === slot ? cursor / BigInt(SLOTS) : 0n;
  if (cursor === 0n) return PARTS;
  return [...cursor.toString(2)].reverse().reduce((sum, bit, at) => sum + (Number(bit) * PARTS) / 2 ** (at + 1), 0);
}

function countFor({ keys, parts, at, most }: Walk): number {
  const left = (keys * (parts - at)) / PARTS;
  const aimed = parts < PARTS ? left * AIM : left + Math.sqrt(left) + 1;
  return Math.max(1, Math.min(most, Math.floor(aimed)));
}

/**
 * Gives the keys of the stretches, a pipeline at a time, each with the part that its page ended in. The end is exact: a
 * page that passes it is dropped and asked for again in smaller ones, down to a COUNT of 1, which is a single bucket.
 */
export async function* walkStretches(reader: Reader, db: number, stretches: Stretch[]) {
  const { address } = reader;
  let walks = stretches.map((one): Walk => ({ ...one, cursor: String(one.slot ?? 0), at: 0, most: PAGE_KEYS }));
  const size = new PageSize();
  while (walks.length > 0) {
    let budget = size.next(await reader.room(), PAGE_KEYS);
    const pages: { walk: Walk; count: number }[] = [];
    for (const walk of walks) {
      const count = Math.min(budget, countFor(walk));
      if (count === 0) break;
      budget -= count;
      pages.push({ walk, count });
    }
    const replies = await reader.send(
      pages.map(({ walk, count }) => command('SCAN', walk.cursor, 'COUNT', count)),
      { db },
    );
    size.note(replies);
    yield pages.flatMap(({ walk, count }, index) => {
      const reply = replies[index] ?? null;
      if (isError(reply)) throw faultOf(reply, 'SCAN', address);
      const { cursor, found } = scanPageOf(reply, address);
      const at = positionOf(cursor, walk.slot);
      if (!(at > walk.at)) throw opaqueCursor(address);
      if (at > walk.parts) {
        if (count === 1) walk.at = at;
        walk.most = Math.ceil(count / 2);
        return [];
      }
      Object.assign(walk, { cursor, at });
      const place = (walk.slot ?? 0) * PARTS + Math.ceil(at) - 1;
      return found.flatMap((name) => {
        if (!Buffer.isBuffer(name)) throw unexpectedReply('SCAN', address);
        // At the end of a slot, a page runs on into the next.
        return walk.slot === null || slotOf(name) === walk.slot ? [{ name, place }] : [];
      });
    });
    walks = walks.filter(({ at, parts }) => at < parts);
  }
}
