import envPaths from 'env-paths';
import { z } from 'zod';
import { AlertSettings } from './alert-settings';
import { AuthSettings } from './auth-settings';
import { CensusSettings } from './census-settings';
import { ClusterSettings } from './cluster-settings';
import { Duration } from './duration';
import { HistorySettings } from './history-settings';
import { Path, Pem, SecretPem } from './marks';
import { Size } from './size';

/** Where browsers reach Cachescope, without a closing slash. Its path ends up in scripts, so it is kept plain. */
const PublicUrl = z
  .string()
  .regex(/^https?:\/\/[^/\\?#@\s]+(\/[\w~-][\w.~-]*)*\/?$/i, 'Write it as https://host or https://host/path')
  .refine(URL.canParse, 'Its host or port is not valid')
  .transform((url) => new URL(url).href.replace(/\/$/, ''));

/** The settings as the file writes them; parsed, they have their defaults, and durations in milliseconds. */
export const Settings = z.strictObject({
  listen: z
    .strictObject({
      host: z.string().min(1).default('127.0.0.1'),
      port: z.number().int().min(0).max(65_535).default(4211),
      tls: z.strictObject({ cert: Pem, key: SecretPem }).optional(),
    })
    .prefault({}),
  publicUrl: PublicUrl.optional(),
  dataDir: Path.default(() => envPaths('cachescope', { suffix: '' }).data),
  poll: Duration.pipe(
    z.number().min(100, 'The shortest poll is 100ms').max(3_600_000, 'The longest poll is 1h'),
  ).prefault('2s'),
  readOnly: z.boolean().default(false),
  clusters: z
    .array(ClusterSettings)
    .superRefine((clusters, context) => {
      for (const [at, { id }] of clusters.entries()) {
        if (clusters.findIndex((other) => other.id === id) === at) continue;
        context.addIssue({ code: 'custom', path: [at, 'id'], message: `Two clusters have the id "${id}"` });
      }
    })
    .default([]),
  keys: z
    .strictObject({
      memoryBudget: Size.pipe(z.number().min(1024 * 1024, 'The smallest budget is 1MB')).prefault('2GB'),
      sampleAbove: z.number().int().min(0).default(2_000_000),
    })
    .prefault({}),
  census: CensusSettings.prefault(true),
  alerts: AlertSettings.prefault({}),
  history: HistorySettings.prefault({}),
  auth: AuthSettings.prefault({}),
  audit: z
    .strictObject({ retention: Duration.pipe(z.number().min(1000, 'The shortest retention is 1s')).prefault('365d') })
    .prefault({}),
});
export type Settings = z.infer<typeof Settings>;
