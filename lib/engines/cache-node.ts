import type { Capabilities } from '@/lib/model/cluster';
import type { Connection } from '@/lib/model/connections';
import type { NodeDetails } from '@/lib/model/details';
import type { Database, MemoryBreakdown, Slab } from '@/lib/model/memory';
import type { Figure } from '@/lib/model/metrics';
import type { Stats, StatsGroup } from '@/lib/model/stats';
import type { EvictionSource } from './eviction-source';
import type { KeyFacts, ListedKey } from './key-facts';
import type { KeyMover } from './key-mover';
import type { InDatabase, KeyWriter } from './key-writer';
import type { Messaging } from './messaging';
import type { NodeTools } from './node-tools';
import type { Reading } from './reading';
import type { SliceSource } from './slice-source';
import type { TrafficSource } from './traffic-source';

/**
 * One cache server. Engines implement this, and nothing else speaks to a cache.
 *
 * Every call has a deadline and rejects with a `Fault` that names the cause. What the node cannot do rejects with
 * `unsupported` or `denied` and the capability's reason. No call is ever sent twice. A node connects on first use.
 */
export interface CacheNode extends KeyWriter, KeyMover, EvictionSource, SliceSource, TrafficSource {
  readonly id: string;
  readonly address: string;
  readonly statsGroups: readonly StatsGroup[];
  /** Whether a listing brings each key's size, expiry and idle time, or only its name. */
  readonly listsFacts: boolean;
  /** Only where the engine has streams and Pub/Sub. */
  readonly messaging?: Messaging;

  /** As last probed, which happens on each new connection. Does no I/O. */
  capabilities(): Capabilities;
  read(): Promise<Reading>;
  /** Secrets among the settings are masked. */
  stats(group: StatsGroup): Promise<Stats>;
  slabs(): Promise<Slab[]>;
  memory(): Promise<MemoryBreakdown>;
  databases(): Promise<Database[]>;
  connections(): Promise<Connection[]>;
  /** Empty for a plain server. */
  details(): Promise<NodeDetails>;

  /**
   * Calls `visit` for each key, as fast as the server sends them; `visit` must not block or throw. Rejects if the
   * listing was cut short, and with `cancelled` on abort. A key may be visited twice where the server repeats it.
   */
  listKeys(request: ListRequest, visit: (key: ListedKey) => void): Promise<void>;
  /** Looks keys up without reading values, resetting idle times or taking recache tokens. null for a missing key. */
  describeKeys(keys: Buffer[], request: InDatabase & { facts: readonly FactName[] }): Promise<(KeyFacts | null)[]>;
  /** Reads at most `maxBytes` of a value, but a JSON document whole or not at all; null for a missing key. */
  readValue(key: Buffer, request: InDatabase & { maxBytes: number }): Promise<StoredValue | null>;
  /** A whole string, read as its chunks are taken; null for a missing key, and `conflict` for a collection. */
  streamValue(key: Buffer, request: InDatabase): Promise<ValueStream | null>;
  /** The set bits in a string's first `bytes`, on a server that has bitmaps. */
  countBits?(key: Buffer, request: InDatabase & { bytes: number }): Promise<number>;
  /** The length of each list, sorted set or hash, on a server that has them; null where it is withheld. */
  countMembers?(collections: { key: Buffer; type: string }[], request: InDatabase): Promise<Figure[]>;
  /** For each key, whether it was there. */
  deleteKeys(keys: Buffer[], request: InDatabase): Promise<boolean[]>;
  /** Without `db`, empties every database. */
  flush(request: InDatabase & { delaySec?: number }): Promise<{ note: string | null }>;
  /** Connects, and gives the operator's tools that this server has. */
  tools(): Promise<NodeTools>;

  close(): void;
}

export type { InDatabase, KeyFacts, ListedKey };

export interface ListRequest extends InDatabase {
  /** A hint: the engine may leave out keys that do not start with this, and the caller still filters. */
  prefix?: Buffer;
  signal: AbortSignal;
}

export type FactName = 'bytes' | 'type' | 'ttl' | 'idle';

export interface ValueStream {
  length: number;
  /** Can be walked once. Throws `conflict` in place of the last chunk at the latest, if the value changed meanwhile. */
  chunks: AsyncIterable<Buffer>;
}

export interface StoredValue extends KeyFacts {
  flags: Figure;
  /** Changes when the value does. */
  version: string | null;
  /** The stored bytes of a string; for a Redis collection, its first members as JSON text. */
  data: Buffer;
  /** The whole length of a string, even when `data` was cut. */
  length: Figure;
  truncated: boolean;
  /** Why `data` is empty, for a module's type that was not read. */
  notShown?: string;
}
