import { z } from 'zod';
import { Db, KeyId } from './keys';

export const MAX_SELECTION = 10_000;

export const DeletionRequest = z.strictObject({
  keys: z
    .array(z.strictObject({ id: KeyId, node: z.string().optional() }))
    .min(1)
    .max(MAX_SELECTION),
  db: Db.optional(),
  confirm: z.string().optional().describe("The cluster's id"),
});
export type DeletionRequest = z.infer<typeof DeletionRequest>;

export const DeletionResult = z.object({ matched: z.number(), deleted: z.number(), sample: z.array(z.string()) });
export type DeletionResult = z.infer<typeof DeletionResult>;
