import { z } from 'zod';
import { Duration } from './duration';
import { Pem, Secret } from './marks';

export const DEFAULT_SCRAPE_MS = 15_000;
export const LONGEST_SCRAPE_MS = 300_000;
const OWN_LABELS = ['cluster', 'node', 'figure'];

function isBaseUrl(text: string): boolean {
  try {
    const { protocol, username, password, search, hash } = new URL(text);
    decodeURIComponent(username + password);
    return /^https?:$/.test(protocol) && !search && !hash;
  } catch {
    return false;
  }
}

export const PrometheusSettings = z
  .strictObject({
    url: Secret.refine(isBaseUrl, 'Write a whole http:// or https:// URL, with no ? or #').meta({ secret: true }),
    token: Secret.regex(/^[!-~]+$/, 'A token is ASCII, with no spaces')
      .meta({ secret: true })
      .optional(),
    tenant: z
      .string()
      .regex(/^[!-~]+$/, 'A tenant is ASCII, with no spaces')
      .optional(),
    tenantHeader: z
      .string()
      .regex(/^(?!(host|authorization|connection|content-.*|transfer-encoding)$)[\w-]+$/i, 'Name a header of its own')
      .default('X-Scope-OrgID'),
    ca: Pem.optional(),
    labels: z
      .record(z.string(), z.string())
      .refine(
        (labels) =>
          Object.keys(labels).every((name) => /^(?!__)[A-Za-z_]\w*$/.test(name) && !OWN_LABELS.includes(name)),
        `A label is named with letters, digits and _, and is none of ${OWN_LABELS.join(', ')}`,
      )
      .default({}),
    scrapeInterval: Duration.pipe(
      z.number().int().min(1000, 'The shortest interval is 1s').max(LONGEST_SCRAPE_MS, 'The longest interval is 5m'),
    ).prefault(`${DEFAULT_SCRAPE_MS / 1000}s`),
    timeout: Duration.pipe(
      z.number().min(100, 'The shortest timeout is 100ms').max(120_000, 'The longest timeout is 2m'),
    ).prefault('10s'),
  })
  .refine(({ url, token }) => !token || !/^[^/]*\/\/[^/]*@/.test(url), {
    path: ['token'],
    message: 'Give a token or a login in the URL, not both',
  });
export type PrometheusSettings = z.infer<typeof PrometheusSettings>;

export const HistorySettings = z.strictObject({ prometheus: PrometheusSettings.optional() });
export type HistorySettings = z.infer<typeof HistorySettings>;
