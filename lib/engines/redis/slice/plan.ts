import { batchesWithin, type Reader } from '../reader';
import { command, faultOf, isError, numberOf, textOf, unexpectedReply } from '../replies';
import { parseClusterNodes } from '../topology/cluster-nodes';
import { SLOTS } from '../topology/slot';
import { PARTS, type Stretch } from './walk';

const SPREAD_SLOTS = 128;
const KEYS_A_SLOT = 40;
/** A smaller piece of a table would be a matter of where one bucket ends. */
const LEAST_PIECE_KEYS = 8;
const COUNT_BYTES = 64;
const COUNTS_AT_ONCE = 1000;
/** Odd, so that multiplying by it shuffles the slots. */
const STRIDE = 10_125;

/** What to read, so that every key has the same chance of being read. */
export interface Plan {
  share: number;
  stretchesOf(keys: number): Stretch[];
  partsIn(slot: number): number;
}

export const oneTablePlan = (parts: number): Plan => ({
  share: parts / PARTS,
  stretchesOf: (keys) => [{ slot: null, keys, parts }],
  partsIn: () => parts,
});

export async function ownSlots(reader: Reader): Promise<number[]> {
  const [reply] = await reader.send([command('CLUSTER', 'NODES')]);
  if (isError(reply)) throw faultOf(reply, 'CLUSTER NODES', reader.address);
  const self = parseClusterNodes(textOf(reply) ?? '').find(({ flags }) => flags.includes('myself'));
  if (!self) throw unexpectedReply('CLUSTER NODES', reader.address);
  return self.slots.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, at) => first + at));
}

async function countKeys(reader: Reader, db: number, slots: number[]): Promise<number[]> {
  const counts: number[] = [];
  for await (const batch of batchesWithin(reader, slots, () => COUNT_BYTES, COUNTS_AT_ONCE)) {
    const commands = batch.map((slot) => command('CLUSTER', 'COUNTKEYSINSLOT', slot));
    for (const reply of await reader.send(commands, { db })) {
      if (isError(reply)) throw faultOf(reply, 'CLUSTER COUNTKEYSINSLOT', reader.address);
      counts.push(numberOf(reply) ?? 0);
    }
  }
  return counts;
}

/**
 * For a server with a table for each slot: a piece of each of some slots. A hash tag can crowd one slot with a whole
 * namespace, which that would miss or be swamped by, so every crowded slot gives the slice's own share of its table.
 */
export async function slotPlan(reader: Reader, db: number, owned: number[], parts: number, wanted: number) {
  const slots = owned.toSorted((a, b) => ((a * STRIDE) % SLOTS) - ((b * STRIDE) % SLOTS));
  const spread = Math.min(SPREAD_SLOTS, wanted / KEYS_A_SLOT, slots.length / 2);
  const wholeSlots = (slots.length * parts) / PARTS;
  const pieces = Math.min(PARTS, 2 ** Math.max(0, Math.ceil(Math.log2(spread / wholeSlots))));
  const chosen = Math.max(1, Math.round(wholeSlots * pieces));
  const share = chosen / pieces / slots.length;

  const counts = await countKeys(reader, db, slots);
  const mean = counts.reduce((sum, count) => sum + count, 0) / slots.length;
  const stretches = slots.map((slot, at): Stretch => {
    const keys = counts[at] ?? 0;
    const crowded = keys > 2 * mean && keys * share >= LEAST_PIECE_KEYS;
    if (crowded) return { slot, keys, parts: Math.max(1, Math.round(share * PARTS)) };
    return { slot, keys, parts: at < chosen ? PARTS / pieces : 0 };
  });
  const read = stretches.filter((stretch) => stretch.parts > 0);
  const partsBySlot = new Map(read.map((stretch) => [stretch.slot, stretch.parts]));
  return {
    share,
    stretchesOf: () => read.filter(({ keys }) => keys > 0),
    partsIn: (slot) => partsBySlot.get(slot) ?? 0,
  } satisfies Plan;
}
