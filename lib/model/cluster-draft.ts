import { z } from 'zod';
import { EngineName } from './cluster';
import { KeyLayoutName } from './key-layout';
import { Db } from './keys';
import { Routing } from './routing';

const Line = z.string().max(1024);
const Pem = z.string().max(65_536);
const kept = 'Left out, the stored one is kept, but only for the same address; empty, it is removed';

const Tls = z.strictObject({
  ca: Pem.optional(),
  cert: Pem.optional(),
  key: Pem.optional().describe(kept),
  servername: Line.optional(),
  insecure: z.boolean().optional(),
});
const Sentinel = z.strictObject({
  master: Line.min(1),
  username: Line.optional(),
  password: Line.optional().describe(kept),
});

/** A cluster as the form sends it. Certificates are PEM text: nothing here names a file or a variable. */
export const ClusterDraft = z.strictObject({
  id: Line,
  address: z.string().trim().min(1, 'Give an address').max(16_384).describe('A URL, or servers separated by commas'),
  engine: EngineName.optional().describe('Detected when left out'),
  username: Line.optional(),
  password: Line.optional().describe(kept),
  tls: Tls.optional(),
  sentinel: Sentinel.optional(),
  db: Db.optional(),
  readOnly: z.boolean().optional(),
  keyLayout: KeyLayoutName.optional(),
  routing: Routing.optional(),
  census: z
    .union([z.boolean(), z.strictObject({ every: Line.describe('A duration, such as 5m') })])
    .optional()
    .describe('Left out, the global setting holds'),
});
export type ClusterDraft = z.infer<typeof ClusterDraft>;

/** A cluster's settings without its secrets. */
export const ClusterEntry = ClusterDraft.omit({ password: true }).extend({
  engine: EngineName,
  tls: Tls.omit({ key: true }).optional(),
  sentinel: Sentinel.omit({ password: true }).optional(),
  secrets: z.array(z.enum(['password', 'tls.key', 'sentinel.password'])).describe('Which secrets are stored'),
  origin: z
    .enum(['fixed', 'saved', 'shadowed'])
    .describe('fixed: from the file or the command line; shadowed: saved here, but a fixed cluster has its id'),
});
export type ClusterEntry = z.infer<typeof ClusterEntry>;

export const ClusterEntriesReply = z.object({
  clusters: z.array(ClusterEntry),
  problem: z.string().nullable().describe('Why the saved clusters could not be read'),
});
