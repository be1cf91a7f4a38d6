import { z } from 'zod';
import { Alert } from './alert';
import { Capabilities, Cluster, Node } from './cluster';
import { Job } from './job';
import { Figure, metricNames } from './metrics';

const isMetricList = (list: string) =>
  list.split(',').every((name, at, all) => metricNames.some((known) => known === name) && all.indexOf(name) === at);

export const EventsQuery = z.object({
  nodes: z
    .string()
    .optional()
    .describe("Fill `nodes` only for these clusters, with commas between; empty for none. Default: every cluster's"),
  metrics: z
    .string()
    .refine(isMetricList, `Name each metric once, with commas between: ${metricNames.join(', ')}`)
    .optional()
    .describe('Send `roster` and `figures` instead of `sample`, with only these metrics of each node'),
  node: z
    .string()
    .optional()
    .describe('With `metrics`: the ids of nodes whose metrics are all sent, with commas between'),
});

export type EventsQuery = z.infer<typeof EventsQuery>;

export const wantsNodesOf = ({ nodes }: EventsQuery, cluster: string): boolean =>
  nodes?.split(',').includes(cluster) ?? true;

export const Sample = z.object({
  time: z.number(),
  clusters: z.array(Cluster),
  storageProblem: z.string().nullable().describe('Why history and the audit log are not being stored'),
});
export type Sample = z.infer<typeof Sample>;

/** What seldom changes about nodes. It is sent before the first `figures`, and again when it has changed. */
export const Roster = z.object({
  capabilities: z.array(Capabilities).describe('Each distinct set, once'),
  nodes: z
    .array(z.array(Node.omit({ sampledAt: true, metrics: true }).extend({ capabilities: z.number() })))
    .describe('A list for each cluster of `figures`'),
});
export type Roster = z.infer<typeof Roster>;

export const Figures = Sample.extend({
  clusters: z.array(
    Cluster.extend({
      nodes: z.array(z.array(Figure).nullable()).describe('A row for each node of the roster: the metrics asked for'),
    }),
  ),
});
export type Figures = z.infer<typeof Figures>;

/** Sent this often, whatever the poll, so that a reader can tell a quiet stream from a dead one. */
export const HEARTBEAT_MS = 5000;
const Heartbeat = z.object({ time: z.number() });

/** The Server-Sent Events, by name. A stream opens with the latest sample. */
export const eventSchemas = {
  sample: Sample,
  roster: Roster,
  figures: Figures,
  alert: Alert,
  job: Job,
  heartbeat: Heartbeat,
};
export type Events = { [Name in keyof typeof eventSchemas]: z.infer<(typeof eventSchemas)[Name]> };
