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

export const ReportQuery = z.object({
  filter: z.string().max(200).default('').describe('Only the nodes whose address or version contains this'),
  sort: ReportFigures.keyof().optional().describe('The figure to order nodes by, highest first'),
  order: z.enum(['highest', 'lowest']).default('highest'),
  offset: z.coerce.number().int().min(0).default(0).describe('Past the end, the last page is given'),
  limit: z.coerce.number().int().min(1).optional().describe('Default: every node'),
});
export type ReportQuery = z.infer<typeof ReportQuery>;

export const Report = z.object({
  nodes: z.array(
    z.object({
      id: z.string(),
      address: z.string(),
      version: z.string().nullable(),
      figures: ReportFigures.nullable(),
    }),
  ),
  matching: z.number().describe('How many nodes pass the filter'),
  counted: z.number().describe('How many of those have figures'),
  total: ReportFigures.describe('Over the counted nodes, on every page'),
});
export type Report = z.infer<typeof Report>;
