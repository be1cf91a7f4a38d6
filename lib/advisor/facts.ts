import type { Explanation } from '@/lib/alerts/diagnosis/diagnoses';
import type { BlamedKey } from '@/lib/model/advice';
import type { EngineName, NodeRole } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import type { Database, Slab } from '@/lib/model/memory';
import type { Figure, Metrics } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import type { RefusalCause, Save } from '@/lib/model/write-trouble';
import type { Recent } from './recent';

/** A fact, or why it could not be had. */
export type Known<Value> = { value: Value } | { missing: string };

/** Slow calls of one command, or on one key, by the slowest of them. */
export interface SlowCalls {
  /** null for a command that was renamed, whose new name is a secret. */
  command: string | null;
  client: string | null;
  count: number;
  worstMs: number;
  totalMs: number;
}

/** Most time first. A call that a huge key explains is not among `commands`. */
export interface Slowness {
  commands: SlowCalls[];
  hugeKeys: (SlowCalls & { type: string | null; key: BlamedKey })[];
}

/** All that the checks may know of a node. It holds no secret, and only `slowness` names keys. */
export interface NodeFacts {
  id: string;
  address: string;
  /** Decides the spelling of flags and commands. */
  engine: EngineName;
  role: NodeRole;
  /** The user that Cachescope logs in as; null when it gives no password. */
  login: string | null;
  poll: Known<{
    stats: Stats;
    metrics: Metrics;
    version: string | null;
    maxConnections: Figure;
    refusedFor: RefusalCause[];
    failedSaves: Save[];
  }>;
  settings: Known<Stats>;
  slabs: Known<Slab[]>;
  sizes: Known<Stats>;
  databases: Known<Database[]>;
  recent: Known<Recent>;
  slowness: Known<Slowness>;
  evicting: Explanation | null;
}

/** Ends a check, which is then listed as not run, with this reason. */
export function cannotTell(reason: string): never {
  throw new Fault('unsupported', reason);
}

export const need = <Value>(fact: Known<Value>): Value => ('value' in fact ? fact.value : cannotTell(fact.missing));

export const ifKnown = <Value>(fact: Known<Value>): Value | null => ('value' in fact ? fact.value : null);

export const stat = (stats: Stats, name: string): string =>
  stats[name] ?? cannotTell(`The server does not report ${name}.`);

export function figure(stats: Stats, name: string): number {
  const value = Number(stat(stats, name));
  return Number.isFinite(value) ? value : cannotTell(`The server's ${name} is not a number.`);
}
