import type { OwnTraffic, Reading } from '@/lib/engines/reading';
import type { Stats } from '@/lib/model/stats';
import { countersOf } from '../poll';
import { figureOf } from '../stats';

/** Call it as the reply is parsed, when `own` holds every command before the poll and none after. */
export function readingOf(stats: Stats, settings: Stats, own: OwnTraffic, sentAt: number): Reading {
  const at = performance.now();
  const time = figureOf(stats.time);
  return {
    at,
    latencyMs: at - sentAt,
    product: 'memcached',
    version: stats.version ?? null,
    role: 'primary',
    instance: stats.pid ?? null,
    counters: countersOf(stats),
    gauges: {
      items: figureOf(stats.curr_items),
      usedBytes: figureOf(stats.bytes),
      limitBytes: figureOf(stats.limit_maxbytes) || null,
      connections: figureOf(stats.curr_connections),
      maxConnections: figureOf(stats.max_connections ?? settings.maxconns),
      uptimeSec: figureOf(stats.uptime),
      clock: time === null ? null : time * 1000,
    },
    own: { ...own },
    stats,
  };
}
