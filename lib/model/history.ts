import { z } from 'zod';
import { Metrics, Point } from './metrics';

export const DEFAULT_POINTS = 600;
const MOST_POINTS = 5000;
export const MOST_MARKS = 200;
/** The last moment that a `Date` can hold. */
const Time = z.coerce.number().int().nonnegative().max(8.64e15);

export const HistoryQuery = z.object({
  from: Time.optional().describe('Default: 15 minutes before `to`'),
  to: Time.optional().describe('Default: now'),
  node: z.string().optional().describe("Default: the cluster's totals"),
  maxPoints: z.coerce.number().int().min(10).max(MOST_POINTS).optional().describe(`Default: ${DEFAULT_POINTS}`),
});
export type HistoryQuery = z.infer<typeof HistoryQuery>;

/** The figures in which a mean would hide a spike. */
export const Peaks = Metrics.pick({
  hitRatio: true,
  opsPerSec: true,
  getsPerSec: true,
  setsPerSec: true,
  missesPerSec: true,
  evictionsPerSec: true,
  refusedWritesPerSec: true,
  usedBytes: true,
  memoryRatio: true,
  connections: true,
  connectionRatio: true,
  newConnectionsPerSec: true,
  refusedConnectionsPerSec: true,
  bytesInPerSec: true,
  bytesOutPerSec: true,
  latencyMs: true,
  replicationLagSec: true,
  replicationBroken: true,
  unservedSlots: true,
  saveFailed: true,
  cpuRatio: true,
  expirationsPerSec: true,
  commandMs: true,
});
export type Peaks = z.infer<typeof Peaks>;
export type PeakName = keyof Peaks;
export const peakNames = Peaks.keyof().options;

export const HistoryPoint = Point.extend({
  peaks: Peaks.optional().describe('Where a point stands for several samples: the highest, or the lowest hit ratio'),
});
export type HistoryPoint = z.infer<typeof HistoryPoint>;

export const Mark = z.object({
  time: z.number(),
  endTime: z.number().nullable().describe('null for a restart, and for an alert that still fires'),
  kind: z.enum(['flush', 'deletion', 'restart', 'alert']),
  label: z.string().describe('Holds no key or prefix'),
  node: z.string().nullable().describe('null when it concerns the whole cluster'),
  alertId: z.string().nullable(),
});
export type Mark = z.infer<typeof Mark>;

export const HistoryPoints = z.object({
  points: z.array(HistoryPoint).describe('Ascending. A point whose figures are all null marks a gap'),
  stepMs: z.number().describe('The time that each point covers'),
});
export type HistoryPoints = z.infer<typeof HistoryPoints>;

export const HistoryReply = HistoryPoints.extend({
  marks: z.array(Mark).describe(`Ascending; at most ${MOST_MARKS}`),
  marksLeftOut: z.number().describe('How many more the range has'),
});
export type HistoryReply = z.infer<typeof HistoryReply>;
