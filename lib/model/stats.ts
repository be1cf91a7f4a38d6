import { z } from 'zod';
import { Figure } from './metrics';

export const StatsGroup = z.enum(['general', 'settings', 'items', 'slabs', 'sizes']);
export type StatsGroup = z.infer<typeof StatsGroup>;

export const StatsQuery = z.object({ group: StatsGroup.default('general') });

export const Stats = z.record(z.string(), z.string());
export type Stats = z.infer<typeof Stats>;

export const StatsReply = z.object({
  stats: Stats.describe('As the server names them'),
  groups: z.array(StatsGroup).describe('The groups that this kind of node has'),
});

/** The server's own lifetime counters, so unlike `Metrics` they include Cachescope's reads. */
export const ReportFigures = z.object({
  uptimeSec: Figure,
  clock: Figure.describe("The server's time"),
  connections: Figure,
  maxConnections: Figure,
  totalConnections: Figure,
  sets: Figure,
  gets: Figure,
  hits: Figure,
  misses: Figure,
  hitShare: Figure,
  missShare: Figure,
  increments: Figure,
  decrements: Figure,
  bytesIn: Figure,
  bytesOut: Figure,
  getsPerConnection: Figure,
  setsPerConnection: Figure,
  bytesInPerConnection: Figure,
  bytesOutPerConnection: Figure,
  items: Figure,
  usedBytes: Figure,
  limitBytes: Figure,
  freeBytes: Figure,
  freeShare: Figure,
  evictions: Figure,
});
export type ReportFigures = z.infer<typeof ReportFigures>;

export const Report = z.object({
  nodes: z.array(
    z.object({
      id: z.string(),
      address: z.string(),
      version: z.string().nullable(),
      figures: ReportFigures.nullable(),
    }),
  ),
  total: ReportFigures.describe('Over the nodes that have figures'),
});
export type Report = z.infer<typeof Report>;
