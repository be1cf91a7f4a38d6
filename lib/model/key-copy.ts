import { z } from 'zod';
import { Db } from './keys';
import { Bytes } from './members';

/** Where a key is renamed or copied to. */
export const KeyDestination = z.strictObject({
  to: Bytes.describe('The new name'),
  db: Db.optional().describe("Default: the key's own database"),
  node: z.string().optional().describe("In a pool. Default: the node that the cluster's routing scheme chooses"),
  overwrite: z.boolean().optional().describe('Replace a key that has the new name. Without it, that is a 409'),
  evict: z.boolean().optional().describe('Write the copy even to a full node, which evicts other keys for it'),
});
export type KeyDestination = z.infer<typeof KeyDestination>;

export type CopyKind = 'rename' | 'copy';
