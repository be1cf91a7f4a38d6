import { pacer } from '@/lib/jobs/pacer';
import type { NodeShape } from './node-shape';
import { SimulatedNode } from './simulated-node';
import { Items } from './slab-class';
import { FIRST, PACE_ROWS, REFILL, type Stories, VANISHED } from './stories';
import { DELETE, HIT, type Trace, WRITE } from './trace';

/**
 * Even once a simulated cache is full, a real one would still hold older items in WARM. These are the chances that a key
 * first seen then would have hit, fitted to real servers. They only decide whether a size is supported.
 */
const LINGERING = { smaller: 0.5, larger: 0.2 };

/** What would have differed at another size, in reads of all keys: the sample's figures are scaled up. */
export interface Replay {
  /** Misses beyond those that really happened; negative for fewer. */
  extraMisses: number;
  /** Reads whose outcome depends on what happened before the capture. */
  unknown: number;
  /** The standard error of `extraMisses` that comes from sampling. */
  error: number;
  /** How many sampled items the nodes held at the end; null if no node needed simulating. */
  held: number | null;
  /** How full the emptiest node was half way through, and at the end. */
  filled: [number, number];
}

export interface Recording {
  trace: Trace;
  stories: Stories;
  shapes: NodeShape[];
  /** Earlier rows only warm the simulation up. */
  firstScoredRow: number;
}

/**
 * Plays the trace to nodes `factor` times their size. It counts only the reads that would have ended otherwise, so
 * whether a hot key fell into the sample does not matter: such a key hits, or misses, at every size.
 */
export async function replay({ trace, stories, shapes, firstScoredRow }: Recording, factor: number): Promise<Replay> {
  const pace = pacer();
  const { keys, marks, keyCount } = stories;
  const { operation, node, time, slab, itemBytes, ttlSec } = trace.columns;
  const items = new Items(keyCount);
  const nodes = shapes.map((shape) => {
    const limitBytes = shape.limitBytes * factor;
    const unchanged = shape.fitsInBytes !== null && shape.fitsInBytes <= limitBytes;
    return unchanged ? null : new SimulatedNode(shape, limitBytes, trace.share, items);
  });
  const leastFilled = () => Math.min(1, ...nodes.map((cache) => cache?.filled ?? 1));
  const changes = new Float32Array(keyCount);
  let unknown = 0;
  let halfway = 0;

  function store(cache: SimulatedNode, row: number): void {
    // The server's clock counts whole seconds.
    const expiresAt = ttlSec[row]
      ? Math.floor(time[row] as number) + (ttlSec[row] as number)
      : Number.POSITIVE_INFINITY;
    cache.store(keys[row] as number, slab[row] as number, itemBytes[row] as number, expiresAt);
  }

  /** Whether the first read of a key would have hit: 1, 0, or a half where nothing tells. */
  function firstRead(cache: SimulatedNode, row: number): number {
    const reallyHit = operation[row] === HIT;
    const neverStored = slab[row] === 0;
    const wouldHaveExpired = ttlSec[row] !== 0 && (ttlSec[row] as number) < (time[row] as number);
    if (reallyHit ? factor >= 1 : factor <= 1 || neverStored || wouldHaveExpired) return Number(reallyHit);
    const turnover = cache.turnover(slab[row] as number);
    const lingering = (reallyHit ? LINGERING.smaller : LINGERING.larger) / (1 + turnover);
    if (row >= firstScoredRow) unknown += turnover === 0 ? 1 : lingering;
    return turnover === 0 ? 0.5 : 0;
  }

  function read(cache: SimulatedNode, row: number): void {
    const key = keys[row] as number;
    if (marks[row] === VANISHED) cache.remove(key);
    const held = cache.holds(key, time[row] as number);
    const hit = marks[row] === FIRST ? firstRead(cache, row) : Number(held);
    const reallyHit = operation[row] === HIT;
    // A hit that would have been a miss is taken to be refilled. One in another class was appended to.
    if (reallyHit && items.slab[key] !== slab[row]) store(cache, row);
    if (hit === 1 && items.slab[key]) cache.read(key);
    if (row < firstScoredRow) return;
    changes[key] = (changes[key] as number) + Number(reallyHit) - hit;
  }

  for (let row = 0; row < trace.length; row++) {
    if (row % PACE_ROWS === 0) await pace();
    if (row === trace.length >> 1) halfway = leastFilled();
    const cache = nodes[node[row] as number];
    if (!cache) continue;
    const key = keys[row] as number;
    cache.advance(time[row] as number);
    if (operation[row] === DELETE) cache.remove(key);
    else if (operation[row] !== WRITE) read(cache, row);
    else if (marks[row] !== REFILL || !cache.holds(key, time[row] as number)) store(cache, row);
  }

  const share = trace.share || 1;
  return {
    extraMisses: changes.reduce((sum, change) => sum + change, 0) / share,
    unknown: unknown / share,
    error: Math.sqrt((1 - share) * changes.reduce((sum, change) => sum + change ** 2, 0)) / share,
    held: nodes.some(Boolean) ? items.slab.reduce((count, id) => count + Math.sign(id), 0) : null,
    filled: [halfway, leastFilled()],
  };
}
