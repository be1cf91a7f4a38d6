import { pacer } from '@/lib/jobs/pacer';
import { classOf, type NodeShape } from './node-shape';
import { SafeKeys } from './safe-keys';
import { DELETE, HIT, MISS, type Trace, WRITE } from './trace';

/** The first row of its key: what a cache of another size held before it is unknown. */
export const FIRST = 1;
/** A write that answers a miss. A cache that had the item would not have seen it. */
export const REFILL = 2;
/** A miss that no eviction explains, so the item was deleted, flushed or expired unseen. */
export const VANISHED = 4;

export const PACE_ROWS = 2048;
const REFILL_WITHIN_SEC = 10;

export interface Stories {
  keyCount: number;
  /** By row: its key's number. */
  keys: Uint32Array;
  /** By row. */
  marks: Uint8Array;
}

async function numberKeys({ length, columns: { hash, check, node } }: Trace): Promise<Stories> {
  const pace = pacer();
  const stories = { keyCount: 0, keys: new Uint32Array(length), marks: new Uint8Array(length) };
  const firstRows = new Int32Array(2 * length + 1).fill(-1);
  for (let row = 0; row < length; row++) {
    if (row % PACE_ROWS === 0) await pace();
    let cell = (check[row] as number) % firstRows.length;
    let first = firstRows[cell] as number;
    while (first >= 0 && (check[first] !== check[row] || hash[first] !== hash[row] || node[first] !== node[row])) {
      cell = (cell + 1) % firstRows.length;
      first = firstRows[cell] as number;
    }
    if (first < 0) {
      firstRows[cell] = row;
      stories.marks[row] = FIRST;
    }
    stories.keys[row] = first < 0 ? stories.keyCount++ : (stories.keys[first] as number);
  }
  return stories;
}

/**
 * Follows each key through the trace and marks its rows. It completes the trace too: every hit and write gets a class,
 * a hit gets the key's last TTL, and a miss gets the class and TTL of the write that follows it.
 */
export async function readStories(trace: Trace, shapes: NodeShape[]): Promise<Stories> {
  const pace = pacer();
  const stories = await numberKeys(trace);
  const { keyCount, keys, marks } = stories;
  const { operation, node, time, slab, itemBytes, ttlSec } = trace.columns;
  const firstMiss = new Int32Array(keyCount).fill(-1);
  const missedAt = new Float32Array(keyCount);
  const openMisses = new Uint32Array(keyCount);
  const lastTtl = new Uint32Array(keyCount);
  const safe = new SafeKeys(keyCount, shapes, trace.share);
  const fetched = new Uint8Array(keyCount);

  for (let row = 0; row < trace.length; row++) {
    if (row % PACE_ROWS === 0) await pace();
    const key = keys[row] as number;
    const now = time[row] as number;
    if (operation[row] === MISS) {
      if (marks[row] === FIRST) firstMiss[key] = row;
      else if (safe.has(key)) marks[row] = VANISHED;
      slab[row] = 0;
      missedAt[key] = now;
      openMisses[key] = (openMisses[key] as number) + 1;
    }
    if (operation[row] === MISS || operation[row] === DELETE) {
      safe.drop(key);
      if (operation[row] === DELETE) openMisses[key] = 0;
      continue;
    }

    const shape = shapes[node[row] as number] as NodeShape;
    // An item of several chunks is logged with the class of its header.
    const spansChunks = (itemBytes[row] as number) > (shape.chunkBytes.at(-1) as number);
    if (spansChunks || !shape.chunkBytes[slab[row] as number]) slab[row] = classOf(shape, itemBytes[row] as number);
    // The first read of an item does not renew its place. Without segments, few reads do.
    const renews = operation[row] === WRITE || (shape.segmented && fetched[key] === 1);
    safe.use(key, node[row] as number, slab[row] as number, renews);
    fetched[key] = operation[row] === HIT ? 1 : 0;
    if (operation[row] === HIT) {
      ttlSec[row] = lastTtl[key] as number;
      continue;
    }

    lastTtl[key] = ttlSec[row] as number;
    if (now - (missedAt[key] as number) > REFILL_WITHIN_SEC) openMisses[key] = 0;
    if (openMisses[key]) {
      marks[row] = REFILL;
      openMisses[key] = (openMisses[key] as number) - 1;
    }
    const miss = firstMiss[key] as number;
    if (miss < 0) continue;
    slab[miss] = slab[row] as number;
    ttlSec[miss] = ttlSec[row] as number;
    firstMiss[key] = -1;
  }
  return stories;
}
