import { z } from 'zod';
import { Db, KeyId, Match, Pattern } from './keys';
import { Marker } from './markers';
import { Figure } from './metrics';
import { Holding } from './not-cache';

export const MAX_SELECTION = 10_000;
export const SAMPLE_KEYS = 20;
export const MAX_KEYS_PER_SEC = 1_000_000;

const Selected = z.strictObject({ id: KeyId, node: z.string().optional() });

const DrupalSite = z.strictObject({ drupalSite: Pattern.describe('Its key_prefix as stored; empty if it has none') });

export const DeletionMatch = z.union(
  [...Match.options, DrupalSite],
  'A match is exactly one of {prefix}, {contains}, {glob}, {namespace} or {drupalSite}, of at most 1,024 characters',
);
export type DeletionMatch = z.infer<typeof DeletionMatch>;

export const DeletionRequest = z
  .strictObject({
    match: DeletionMatch.optional(),
    keys: z.array(Selected).min(1).max(MAX_SELECTION).optional(),
    db: Db.optional(),
    dryRun: z.boolean().optional().describe('Count what a match would delete, and delete nothing'),
    keysPerSec: z.number().int().min(1).max(MAX_KEYS_PER_SEC).optional().describe('For a match, over all nodes'),
    confirm: z.string().optional().describe("The cluster's id"),
  })
  .refine(({ match, keys }) => !match !== !keys, 'Give either match or keys')
  .refine(({ match, dryRun, keysPerSec }) => match || !(dryRun || keysPerSec), 'dryRun and keysPerSec need a match');
export type DeletionRequest = z.infer<typeof DeletionRequest>;
export type SelectionDeletion = Pick<DeletionRequest, 'db' | 'confirm'> & { keys: z.infer<typeof Selected>[] };
export type MatchDeletion = Omit<DeletionRequest, 'keys'> & { match: DeletionMatch };

export const DeletionResult = z.object({
  matched: z.number(),
  deleted: z.number(),
  bytes: Figure.describe('The memory that the matches take. Redis is asked only in a dry run'),
  sample: z.array(z.string()),
  markers: z
    .object({ count: z.number(), sample: z.array(Marker) })
    .optional()
    .describe('In a dry run, the matches on which a whole group depends, if there are any'),
  notCache: z.array(Holding).optional().describe('In a dry run, the jobs, logins and locks among the matches, if any'),
});
export type DeletionResult = z.infer<typeof DeletionResult>;

export function partsOfMatch(match: DeletionMatch): { kind: string; pattern: string; ignoreCase: boolean } {
  const [kind = '', pattern = ''] = Object.entries(match).find(([name]) => name !== 'ignoreCase') ?? [];
  return { kind, pattern: String(pattern), ignoreCase: 'ignoreCase' in match && match.ignoreCase === true };
}

/** `prefix "user:"` */
export function describeMatch(match: DeletionMatch): string {
  const { kind, pattern, ignoreCase } = partsOfMatch(match);
  return `${kind} "${pattern}"${ignoreCase ? ' ignoring case' : ''}`;
}
