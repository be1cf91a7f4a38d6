import type { Counters, Gauges, OwnTraffic, Reading } from '@/lib/engines/reading';
import { ratio, sumKnown } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import { versionCommand } from './hang-up';
import { isProxy } from './identity';
import { lostFromDisk, needsItemStats, refusalsOf } from './losses';
import { mcrouterCounters } from './mcrouter';
import type { Command } from './pipeline';
import type { Probe } from './probe';
import type { Reply } from './reply-reader';
import { figureOf, statsCommand } from './stats';

const increments = ['incr_hits', 'incr_misses'];
const decrements = ['decr_hits', 'decr_misses'];
// `cmd_set` already counts compare-and-swap.
const ops = ['cmd_get', 'cmd_set', 'cmd_touch', 'delete_hits', 'delete_misses', ...increments, ...decrements];
// Before 1.6.34, live items lost to a page move have a counter of their own.
const evictions = ['evictions', 'slab_reassign_evictions_nomem'];
// An expired item is counted once, by what finds it: a command, the end of its queue or the crawler.
const expirations = ['get_expired', 'reclaimed', 'crawler_reclaimed'];

export function countersOf(stats: Stats): Counters {
  const sum = (names: string[]) => sumKnown(names.map((name) => figureOf(stats[name])));
  // `gat` and `mg … T` are counted only as touches, and nothing tells them from a plain `touch`.
  const withTouches = (gets: string, touches: string, more = 0) =>
    figureOf(stats[gets]) === null ? null : Math.max(0, (sum([gets, touches]) ?? 0) + more);
  // A read is counted as a hit once its key is found, before extstore looks for the value.
  const diskMisses = figureOf(stats.miss_from_extstore);
  return {
    ops: sum(ops),
    gets: withTouches('cmd_get', 'cmd_touch'),
    sets: figureOf(stats.cmd_set),
    hits: withTouches('get_hits', 'touch_hits', -(diskMisses ?? 0)),
    misses: withTouches('get_misses', 'touch_misses', diskMisses ?? 0),
    diskMisses,
    increments: sum(increments),
    decrements: sum(decrements),
    evictions: sumKnown([sum(evictions), lostFromDisk(stats)]),
    totalConnections: figureOf(stats.total_connections),
    refusedConnections: figureOf(stats.rejected_connections),
    bytesIn: figureOf(stats.bytes_read),
    bytesOut: figureOf(stats.bytes_written),
    expirations: sum(expirations),
    cpuSec: ratio(sum(['rusage_user', 'rusage_system']), figureOf(stats.threads)),
  };
}

function gaugesOf(stats: Stats, settings: Stats): Gauges {
  const time = figureOf(stats.time);
  return {
    items: figureOf(stats.curr_items),
    usedBytes: figureOf(stats.bytes),
    limitBytes: figureOf(stats.limit_maxbytes) || null,
    connections: figureOf(stats.curr_connections ?? stats.num_client_connections ?? stats.num_clients),
    maxConnections: figureOf(stats.max_connections ?? settings.maxconns),
    uptimeSec: figureOf(stats.uptime),
    clock: time === null ? null : time * 1000,
  };
}

/** Call it as the reply is parsed, when `own` holds every command before the poll and none after. */
export function readingOf(stats: Stats, items: Stats, settings: Stats, own: OwnTraffic, sentAt: number): Reading {
  const at = performance.now();
  return {
    at,
    latencyMs: at - sentAt,
    product: 'memcached',
    version: stats.version ?? null,
    role: 'primary',
    instance: stats.pid ?? null,
    counters: countersOf(stats),
    gauges: gaugesOf(stats, settings),
    refusals: refusalsOf(stats, items),
    own: { ...own },
    stats,
  };
}

export function pollCommand(own: OwnTraffic, { identity, settings }: Probe): Command<Reading> {
  // twemproxy has no figures to give, but `version` still shows whether it reaches a backend.
  const general = identity.kind === 'twemproxy' ? versionCommand() : statsCommand('general');
  const items = needsItemStats(settings) ? statsCommand('items') : null;
  const isMcrouter = identity.kind === 'mcrouter';
  const sentAt = performance.now();
  function* reply(): Reply<Reading> {
    const stats = yield* general.reply;
    const reading = readingOf(stats, items ? yield* items.reply : {}, settings, own, sentAt);
    if (!isProxy(identity)) return reading;
    const proxy: Reading = { ...reading, product: identity.kind, role: 'proxy' };
    if (!isMcrouter) return proxy;
    return { ...proxy, version: identity.version, counters: { ...reading.counters, ...mcrouterCounters(stats) } };
  }
  return { request: `${general.request}${items?.request ?? ''}`, reply: reply() };
}
