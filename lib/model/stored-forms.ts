import { z } from 'zod';
import { Framework } from './key-layout';
import { DbParam, Key, Pattern } from './keys';

export const StoredFormsQuery = z.object({
  name: Pattern.min(1).describe('What the application calls the key'),
  db: DbParam.optional(),
});
export type StoredFormsQuery = z.infer<typeof StoredFormsQuery>;

export const StoredForms = z.object({
  found: z.array(Key.pick({ id: true, name: true }).extend({ framework: Framework })),
  tried: z.number().describe('How many stored forms were looked for'),
  problem: z.string().nullable().describe('Why one may have been missed'),
});
export type StoredForms = z.infer<typeof StoredForms>;
