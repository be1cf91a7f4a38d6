import { z } from 'zod';
import { Db, KeyId, Match } from './keys';
import { Figure } from './metrics';

export const MAX_SELECTION = 10_000;
export const SAMPLE_KEYS = 20;
export const MAX_KEYS_PER_SEC = 1_000_000;

const Selected = z.strictObject({ id: KeyId, node: z.string().optional() });

export const DeletionRequest = z
  .strictObject({
    match: Match.optional(),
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
export type MatchDeletion = Omit<DeletionRequest, 'keys'> & { match: Match };

export const DeletionResult = z.object({
  matched: z.number(),
  deleted: z.number(),
  bytes: Figure.describe('The memory that the matches take. Redis is asked only in a dry run'),
  sample: z.array(z.string()),
});
export type DeletionResult = z.infer<typeof DeletionResult>;

/** `prefix "user:"` */
export const describeMatch = (match: Match): string =>
  Object.entries(match)
    .map(([kind, pattern]) => `${kind} "${pattern}"`)
    .join();
