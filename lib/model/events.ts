import { z } from 'zod';
import { Alert } from './alert';
import { Cluster } from './cluster';
import { Job } from './job';

export const EventsQuery = z.object({
  nodes: z.string().optional().describe("Fill `nodes` only for this cluster; empty for none. Default: every cluster's"),
});

export const Sample = z.object({
  time: z.number(),
  clusters: z.array(Cluster),
  storageProblem: z.string().nullable().describe('Why history and the audit log are not being stored'),
});
export type Sample = z.infer<typeof Sample>;

/** The Server-Sent Events, by name. A stream opens with the latest sample. */
export const eventSchemas = { sample: Sample, alert: Alert, job: Job };
export type Events = { [Name in keyof typeof eventSchemas]: z.infer<(typeof eventSchemas)[Name]> };
