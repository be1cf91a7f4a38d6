import { z } from 'zod';

/** A number, or null when it is unknown. Unknown is never reported as 0. */
export const Figure = z.number().nullable();
export type Figure = z.infer<typeof Figure>;

export const Metrics = z.object({
  hitRatio: Figure.describe("Over the last interval, without Cachescope's own reads; null with no reads"),
  lifetimeHitRatio: Figure.describe('Since the server started or its statistics were reset'),
  opsPerSec: Figure,
  getsPerSec: Figure,
  setsPerSec: Figure,
  hitsPerSec: Figure,
  missesPerSec: Figure,
  evictionsPerSec: Figure,
  refusedWritesPerSec: Figure.describe('For any cause: memory, a failed save, too few replicas, size and so on'),
  items: Figure,
  usedBytes: Figure,
  limitBytes: Figure.describe('null when there is no limit'),
  memoryRatio: Figure,
  connections: Figure,
  connectionRatio: Figure,
  newConnectionsPerSec: Figure,
  refusedConnectionsPerSec: Figure,
  bytesInPerSec: Figure,
  bytesOutPerSec: Figure,
  latencyMs: Figure,
  uptimeSec: Figure,
  replicationLagSec: Figure.describe('Replicas only'),
  replicationBroken: Figure.describe('Replicas only: 1 while the link to the primary is down'),
  unservedSlots: Figure.describe('Redis Cluster only'),
  refusedForMemoryPerSec: Figure.describe('Of the refused writes, those for lack of memory'),
  diskMissesPerSec: Figure.describe('Extstore only: of the misses, those of values that were lost from the disk'),
  saveFailed: Figure.describe('Redis only: 1 while the last snapshot, or write or rewrite of the AOF, has failed'),
  victimIdleSec: Figure.describe('From the census: how long the median evicted key had been idle'),
  evictionCost: Figure.describe(
    'From the census: the share of reads that twice the memory would have turned into hits',
  ),
  cpuRatio: Figure.describe('How busy the threads that run commands are, from 0 to 1. Of a cluster: its busiest node'),
  expirationsPerSec: Figure,
  commandMs: Figure.describe("Redis only: the mean time that a command ran. Of a cluster: its slowest node's"),
});
export type Metrics = z.infer<typeof Metrics>;

export const MetricName = Metrics.keyof();
export type MetricName = z.infer<typeof MetricName>;
export const metricNames = MetricName.options;

export const unknownMetrics: Metrics = Metrics.parse(Object.fromEntries(metricNames.map((name) => [name, null])));

export const Point = Metrics.extend({ time: z.number() });
export type Point = z.infer<typeof Point>;

export function ratio(part: Figure, whole: Figure): Figure {
  return part === null || whole === null || whole <= 0 ? null : part / whole;
}

/** The sum of the figures that are known; null when none is. */
export function sumKnown(figures: Iterable<Figure>): Figure {
  let sum: Figure = null;
  for (const figure of figures) if (figure !== null) sum = (sum ?? 0) + figure;
  return sum;
}

export function hitRatioOf(hits: Figure, misses: Figure): Figure {
  return hits === null || misses === null ? null : ratio(hits, hits + misses);
}
