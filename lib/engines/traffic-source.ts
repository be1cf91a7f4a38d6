import type { Figure } from '@/lib/model/metrics';

/** One operation on one key. Valid only during the visit: one object and one buffer serve them all. It holds no value. */
export interface TrafficEvent {
  /** When the server saw it, in Unix milliseconds. */
  time: number;
  kind: 'read' | 'write' | 'delete' | 'other';
  /** As the engine names it, in lower case: `get`, `add`, `hset`. */
  command: string;
  /** The key's bytes are `source[start..end)`. */
  source: Buffer;
  start: number;
  end: number;
  /** Whether a read found the key, or a write stored it; null where the engine does not say. */
  ok: boolean | null;
  /** The value's length. */
  bytes: Figure;
  /** A write's: `NEVER_EXPIRES`, or seconds from now. */
  ttlSec: Figure;
  slab: Figure;
  /** Tells one connection from another: its address where that is known. */
  client: string;
  /** Left out by an engine that has no databases. */
  db?: number;
}

/** What a node's report of its traffic can and cannot tell. */
export interface TrafficTraits {
  tellsHits: boolean;
  /** False where Cachescope's connection looks like any other. */
  tellsOwn: boolean;
}

export interface TrafficRequest {
  signal: AbortSignal;
  onReady(traits: TrafficTraits): void;
}

export interface TrafficLosses {
  dropped: Figure;
  /** How many of the reads were really deletes, touches or increments, which the server logs alike. */
  falseReads?: Figure;
}

/** The part of `CacheNode` that reports the application's operations as they happen. */
export interface TrafficSource {
  /**
   * Calls `visit`, which must not block or throw, until `signal` aborts; then resolves with how many events the server
   * dropped. The server's output is always drained. Cachescope's own commands, and the lookups that a server makes
   * inside a store, are left out.
   */
  captureTraffic(request: TrafficRequest, visit: (event: TrafficEvent) => void): Promise<TrafficLosses>;
}
