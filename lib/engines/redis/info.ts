import type { Counters, Gauges, Reading, Refusals } from '@/lib/engines/reading';
import type { Database } from '@/lib/model/memory';
import { type Figure, ratio, sumKnown } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import type { Save } from '@/lib/model/write-trouble';
import { productOf } from './product';

export interface Info {
  stats: Stats;
  /** In lower case. A section lists only what has happened, so within one that is present, absent means 0. */
  sections: Set<string>;
}

const CLUSTER_SLOTS = 16_384;

const SETS = [
  ...['set', 'setex', 'psetex', 'setnx', 'mset', 'msetnx', 'getset', 'append', 'setrange'],
  ...['hset', 'hmset', 'hsetnx', 'lpush', 'rpush', 'lset', 'sadd', 'zadd', 'xadd'],
];
const INCREMENTS = ['incr', 'incrby', 'incrbyfloat', 'hincrby', 'hincrbyfloat', 'zincrby'];
const DECREMENTS = ['decr', 'decrby'];
const WRITES = [...SETS, ...INCREMENTS, ...DECREMENTS, 'del', 'unlink', 'hdel', 'expire', 'pexpire'];
/** What monitors and replicas send, which would be all of a quiet server's mean, and EXEC, whose parts are counted. */
const UNTIMED =
  /^cmdstat_(info|ping|auth|hello|select|config|client|cluster|command|acl|slowlog|latency|memory|monitor|replconf|psync|exec)(\||$)/;

function splitAtFirst(texts: string[], separator: string): Stats {
  return Object.fromEntries(
    texts.flatMap((text) => {
      const at = text.indexOf(separator);
      return at > 0 ? [[text.slice(0, at), text.slice(at + 1)]] : [];
    }),
  );
}

export function parseInfo(text: string): Info {
  const lines = text.split(/\r?\n/);
  const isHeading = (line: string) => line.startsWith('#');
  const statLines = lines.filter((line) => !isHeading(line));
  return {
    stats: splitAtFirst(statLines, ':'),
    sections: new Set(lines.filter(isHeading).map((line) => line.slice(1).trim().toLowerCase())),
  };
}

/** Reads `a=1,b=2` by name, since servers add and reorder fields. */
export const fieldsOf = (text: string, separator = ','): Stats => splitAtFirst(text.split(separator), '=');

export function figureOf(text: string | undefined): Figure {
  const figure = text && /^\d+(\.\d+)?$/.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(figure) ? figure : null;
}

export function databasesOf({ stats }: Info): Database[] {
  return Object.entries(stats).flatMap(([name, text]) => {
    if (!/^db\d+$/.test(name)) return [];
    const fields = fieldsOf(text);
    const keys = figureOf(fields.keys);
    // avg_ttl is 0 until Redis has sampled a key with an expiry.
    const averageTtlMs = figureOf(fields.avg_ttl);
    const averageTtlSec = averageTtlMs ? averageTtlMs / 1000 : null;
    return keys === null
      ? []
      : [{ db: Number(name.slice(2)), keys, expiring: figureOf(fields.expires), averageTtlSec }];
  });
}

const fieldOf = (line: string | undefined, field: string): Figure => (line ? figureOf(fieldsOf(line)[field]) : null);

const commandTotal = (stats: Stats, commands: string[], field: string): Figure =>
  sumKnown(commands.map((name) => fieldOf(stats[`cmdstat_${name}`], field)));

function refusalsOf({ stats, sections }: Info): Refusals | null {
  const rejections = figureOf(stats.oom_rejections);
  // After 128 kinds of error, Redis forgets them all and counts no more until CONFIG RESETSTAT.
  if (!sections.has('errorstats') || 'errorstat_ERRORSTATS_DISABLED' in stats) {
    return rejections === null ? null : { memory: { errors: rejections } };
  }
  const errors = (code: string) => fieldOf(stats[`errorstat_${code}`], 'count') ?? 0;
  const rejected = (commands: string[]) => commandTotal(stats, commands, 'rejected_calls') ?? 0;
  return {
    memory: { errors: rejections ?? errors('OOM') },
    // A server that cannot save refuses PING too, and one whose cluster is down refuses reads.
    disk: { errors: errors('MISCONF'), notWrites: rejected(['ping']) },
    clusterDown: { errors: errors('CLUSTERDOWN'), atMost: rejected(WRITES) },
    replicas: { errors: errors('NOREPLICAS') },
    readOnly: { errors: errors('READONLY') },
  };
}

function failedSavesOf(stats: Stats): Save[] | undefined {
  const outcomes: [Save, string | undefined][] = [['snapshot', stats.rdb_last_bgsave_status]];
  // The outcomes of the append-only file stay as they were when it is turned off.
  if (stats.aof_enabled === '1') {
    outcomes.push(['append', stats.aof_last_write_status], ['rewrite', stats.aof_last_bgrewrite_status]);
  }
  if (outcomes.every(([, outcome]) => outcome === undefined)) return undefined;
  return outcomes.flatMap(([save, outcome]) => (outcome === 'err' ? [save] : []));
}

function cpuSecOf(stats: Stats): Figure {
  const used = (by = '') => sumKnown([figureOf(stats[`used_cpu_user${by}`]), figureOf(stats[`used_cpu_sys${by}`])]);
  // Dragonfly and KeyDB run commands on several threads, and Redis on its main one, which it times apart from 6.2.
  const threads = figureOf(stats.thread_count ?? stats.server_threads) ?? 1;
  return threads > 1 ? ratio(used(), threads) : (used('_main_thread') ?? used());
}

/** It runs at every poll, over every command that the server has ever run, so it builds nothing for each. */
function commandTimeOf({ stats, sections }: Info): Pick<Counters, 'timedCommands' | 'commandMicros'> {
  if (!sections.has('commandstats')) return {};
  let [timedCommands, commandMicros] = [0, 0];
  for (const name in stats) {
    if (!name.startsWith('cmdstat_') || UNTIMED.test(name)) continue;
    const line = stats[name] ?? '';
    timedCommands += Number(/\bcalls=(\d+)/.exec(line)?.[1] ?? 0);
    commandMicros += Number(/\busec=(\d+)/.exec(line)?.[1] ?? 0);
  }
  return { timedCommands, commandMicros };
}

function countersOf(info: Info): Counters {
  const { stats, sections } = info;
  const calls = (commands: string[]) =>
    commandTotal(stats, commands, 'calls') ?? (sections.has('commandstats') ? 0 : null);
  const hits = figureOf(stats.keyspace_hits);
  const misses = figureOf(stats.keyspace_misses);
  return {
    ops: figureOf(stats.total_commands_processed),
    gets: hits === null || misses === null ? null : hits + misses,
    sets: calls(SETS),
    hits,
    misses,
    increments: calls(INCREMENTS),
    decrements: calls(DECREMENTS),
    evictions: figureOf(stats.evicted_keys),
    totalConnections: figureOf(stats.total_connections_received),
    refusedConnections: figureOf(stats.rejected_connections),
    bytesIn: figureOf(stats.total_net_input_bytes),
    bytesOut: figureOf(stats.total_net_output_bytes),
    expirations: figureOf(stats.expired_keys),
    cpuSec: cpuSecOf(stats),
    ...commandTimeOf(info),
  };
}

/** Empty for a server that follows no primary. */
export function replicationGaugesOf(stats: Stats): Pick<Gauges, 'replicationLagSec' | 'replicationBroken'> {
  // KeyDB can follow several primaries, and sums their links up.
  const link = stats.master_global_link_status ?? stats.master_link_status;
  if (link === undefined) return {};
  // A link that was never up has been down for -1 seconds, which is unknown.
  const silence = stats.master_link_down_since_seconds ?? stats.master_last_io_seconds_ago;
  return { replicationBroken: link === 'up' ? 0 : 1, replicationLagSec: figureOf(silence) };
}

/** From CLUSTER INFO. A slot that only this node suspects is not counted. */
export function unservedSlotsOf(cluster: Stats): Figure {
  const assigned = figureOf(cluster.cluster_slots_assigned);
  return assigned === null ? null : Math.max(0, CLUSTER_SLOTS - assigned) + (figureOf(cluster.cluster_slots_fail) ?? 0);
}

function gaugesOf(info: Info): Gauges {
  const { stats, sections } = info;
  const clockMicros = figureOf(stats.server_time_usec);
  return {
    items: sumKnown(databasesOf(info).map(({ keys }) => keys)) ?? (sections.has('keyspace') ? 0 : null),
    usedBytes: figureOf(stats.used_memory),
    limitBytes: figureOf(stats.maxmemory) || null,
    connections: figureOf(stats.connected_clients),
    maxConnections: figureOf(stats.maxclients ?? stats.max_clients),
    uptimeSec: figureOf(stats.uptime_in_seconds),
    clock: clockMicros === null ? null : Math.floor(clockMicros / 1000),
    ...replicationGaugesOf(stats),
  };
}

/** KeyDB's `active-replica` takes writes, so it is a primary. */
export const isReplica = ({ stats }: Info): boolean => stats.role === 'slave' || stats.role === 'replica';

export function readingOf(info: Info): Omit<Reading, 'at' | 'latencyMs' | 'own'> {
  const { stats } = info;
  return {
    ...productOf(stats),
    role: isReplica(info) ? 'replica' : 'primary',
    instance: stats.run_id ?? null,
    counters: countersOf(info),
    gauges: gaugesOf(info),
    refusals: refusalsOf(info),
    failedSaves: failedSavesOf(stats),
    stats,
  };
}
