import type { Reading } from '@/lib/engines/reading';
import type { BufferEvidence } from '@/lib/model/diagnosis';
import { type Figure, sumKnown } from '@/lib/model/metrics';
import type { WatchedNode } from '@/lib/monitor/watched-node';

/** Less than this is what any few clients hold. */
export const LEAST_BUFFER_BYTES = 2 ** 20;
/** Listing clients takes memory on a node that has none, so it is repeated only for buffers this much larger. */
const RELIST_FACTOR = 1.5;
const LISTED_CLIENT_BYTES = 500;
/** The list itself may add this share to the buffers. */
const LIST_SHARE = 0.05;
const LIST_LIFE_MS = 60_000;
const KEY_COUNT_LIFE_MS = 10_000;

/** What Redis holds for its clients, or held for one of them in the last few seconds. 0 on memcached. */
export function clientBytesOf({ stats }: Reading): number {
  const bytes = (name: string) => Number(stats[name]) || 0;
  // The peak of output takes in replicas, whose buffers do not count against maxmemory.
  const output = bytes('connected_slaves') ? 0 : bytes('client_recent_max_output_buffer');
  return Math.max(bytes('mem_clients_normal'), bytes('client_recent_max_input_buffer'), output);
}

/** What a Redis that evicts is asked beyond the poll, and only where a cause calls for it. Nothing here rejects. */
export class RedisRecord {
  /** Under `volatile-*`, the keys that may be evicted. */
  expiringKeys: Figure = null;
  private largest: { at: number; client: BufferEvidence['client'] } | null = null;
  private listed = { at: Number.NEGATIVE_INFINITY, bytes: 0 };
  private countedAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly node: WatchedNode) {}

  async countKeys({ at, stats }: Reading): Promise<void> {
    if (!stats.maxmemory_policy?.startsWith('volatile-') || at - this.countedAt < KEY_COUNT_LIFE_MS) return;
    this.countedAt = at;
    const { shared, cache } = this.node;
    const databases = await shared.read('databases', () => cache.databases()).catch(() => []);
    this.expiringKeys = sumKnown(databases.map(({ expiring }) => expiring));
  }

  /** Looks for the client behind buffers of `bytes`. */
  async findClient(at: number, bytes: number): Promise<void> {
    if (at - this.listed.at < LIST_LIFE_MS && bytes < RELIST_FACTOR * this.listed.bytes) return;
    const { shared, cache, current } = this.node;
    if ((current?.metrics.connections ?? 0) * LISTED_CLIENT_BYTES > LIST_SHARE * bytes) return;
    this.listed = { at, bytes };
    const connections = await shared.read('connections', () => cache.connections()).catch(() => []);
    const [top] = connections
      .filter(({ state }) => state !== 'replica')
      .sort((a, b) => (b.bufferBytes ?? 0) - (a.bufferBytes ?? 0));
    // The largest of many small ones is not to blame.
    if (!top?.bufferBytes || top.bufferBytes < Math.max(LEAST_BUFFER_BYTES / 2, bytes / 10)) return;
    const { address, name, state, lastCommand, bufferBytes } = top;
    this.largest = { at, client: { address, name, state, lastCommand, bytes: bufferBytes } };
  }

  /** It is remembered after it has gone, since Redis drops a client that passes its limit. */
  clientSince(from: number): BufferEvidence['client'] {
    return this.largest && this.largest.at > from - LIST_LIFE_MS ? this.largest.client : null;
  }
}
