import type { NodeRole } from '@/lib/model/cluster';
import type { Figure } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import type { RefusalCause, Save } from '@/lib/model/write-trouble';

/** Counts since the server started or its statistics were reset. */
export interface Counters {
  /** Every command that reads or changes data. */
  ops: Figure;
  /** Keys asked for: hits plus misses. */
  gets: Figure;
  sets: Figure;
  hits: Figure;
  misses: Figure;
  /** Of the misses, those of keys whose value extstore had lost. */
  diskMisses?: Figure;
  increments: Figure;
  decrements: Figure;
  /** Includes live items lost to slab page moves, and from extstore. */
  evictions: Figure;
  totalConnections: Figure;
  refusedConnections: Figure;
  bytesIn: Figure;
  bytesOut: Figure;
  expirations?: Figure;
  /** Processor time, for each of the threads that run commands. No reset of the statistics touches it. */
  cpuSec?: Figure;
  /** The commands that the server timed, and how long they ran in all. */
  timedCommands?: Figure;
  commandMicros?: Figure;
}

/** Lifetime counts, of which only the rise between two readings has a meaning. */
export interface RefusalCount {
  errors: number;
  /** Of the errors, those that went to other commands than writes. */
  notWrites?: number;
  /** Rises by at least as much as the refused writes, where `errors` can rise without them. */
  atMost?: number;
}

export type Refusals = Partial<Record<RefusalCause, RefusalCount>>;

export interface Gauges {
  items: Figure;
  usedBytes: Figure;
  /** null when there is no limit. */
  limitBytes: Figure;
  connections: Figure;
  maxConnections: Figure;
  uptimeSec: Figure;
  /** The server's time, in Unix milliseconds. */
  clock: Figure;
  /** A replica's: how long ago it last heard from its primary, or lost it. */
  replicationLagSec?: Figure;
  /** A replica's: 1 while its link to the primary is down. */
  replicationBroken?: Figure;
  /** A Redis Cluster node's: the slots that it sees as unassigned or failed. */
  unservedSlots?: Figure;
}

/** What Cachescope's own commands have added to the server's counters since this node object was made. */
export interface OwnTraffic {
  ops: number;
  hits: number;
  misses: number;
}

/** One poll of one node. */
export interface Reading {
  /** When the reply arrived, on the monotonic clock of `performance.now()`. */
  at: number;
  latencyMs: number;
  product: string | null;
  version: string | null;
  role: NodeRole;
  /** Differs after a restart: a process or run id. */
  instance: string | null;
  counters: Counters;
  gauges: Gauges;
  /** null when the server does not count the writes that it refuses. */
  refusals: Refusals | null;
  /** The kinds of saving whose last attempt failed; absent when the server tells of none. */
  failedSaves?: Save[];
  /** Exactly the own commands that `counters` include, so that the two can be subtracted. */
  own: OwnTraffic;
  /** The general statistics, as the server names them. */
  stats: Stats;
}
