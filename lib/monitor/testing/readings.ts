const counters = {
  ops: 0,
  gets: 0,
  sets: 0,
  hits: 0,
  misses: 0,
  increments: 0,
  decrements: 0,
  evictions: 0,
  totalConnections: 0,
  refusedConnections: 0,
  bytesIn: 0,
  bytesOut: 0,
};
const gauges = {
  items: 0,
  usedBytes: 0,
  limitBytes: 1000,
  connections: 1,
  maxConnections: 10,
  uptimeSec: 60,
  clock: 0,
};

/** A reading taken at `second`, with the given parts changed. */
export const readingAt = (second: number, changes: Record<string, unknown> = {}) => ({
  at: second * 1000,
  latencyMs: 1,
  product: 'memcached',
  version: '1.6.18',
  role: 'primary',
  instance: '1',
  stats: {},
  refusals: {},
  ...changes,
  counters: { ...counters, ...changes.counters },
  gauges: { ...gauges, ...changes.gauges },
  own: { ops: 0, hits: 0, misses: 0, ...changes.own },
});
