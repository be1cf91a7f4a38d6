import { z } from 'zod';
import { Pattern } from './keys';
import { Figure } from './metrics';

export const Amount = z.object({
  keys: z.number(),
  bytes: Figure.describe('Of the keys whose size is known; null if there are keys and none is'),
});
export type Amount = z.infer<typeof Amount>;

/** Why figures drawn from a snapshot may fall short of the cache. */
export const Coverage = z.object({
  running: z.boolean().describe('The scan had not ended'),
  partial: z
    .boolean()
    .describe('The scan is a sample, or it was cancelled, failed on a node or reached its memory budget'),
  unsized: z.number().describe('Keys whose size is unknown'),
});
export type Coverage = z.infer<typeof Coverage>;

export const NamespacesQuery = z.object({ prefix: Pattern.default('').describe('The namespace to look into') });

export const Namespace = Amount.extend({
  namespace: z.string().describe('A prefix with its separator. <id> stands for an id, and \\xNN for a byte'),
  label: z.string().describe('For display: what it adds to its parent'),
});
export type Namespace = z.infer<typeof Namespace>;

export const NamespacesReply = Coverage.extend({
  namespaces: z.array(Namespace).describe('The largest first'),
  direct: Amount.describe('Keys with no further separator'),
  others: Amount.describe('Keys in namespaces that there is no room to list'),
  total: Amount.describe('The sum of namespaces, direct and others'),
  path: z.array(Namespace.pick({ namespace: true, label: true })).describe('The levels that lead to the prefix'),
});
export type NamespacesReply = z.infer<typeof NamespacesReply>;
