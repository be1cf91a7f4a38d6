import { z } from 'zod';
import { Framework, KeyLayoutName } from './key-layout';
import { Db } from './keys';
import { Amount, Coverage } from './namespaces';

export const Owner = z.object({ framework: Framework, prefix: z.string().describe('As stored. It may be empty') });
export type Owner = z.infer<typeof Owner>;

export const Layouts = z.object({
  setting: KeyLayoutName.nullable().describe("The cluster's keyLayout"),
  detected: z.array(Framework).describe('Seen in an even sample of the keys'),
  owners: z.array(Owner).describe('Prefixes that a name proves to belong to a framework, the longest first'),
  cakePrefixes: z.array(z.string()).describe('CakePHP prefixes seen on keys with a group hash, the longest first'),
});
export type Layouts = z.infer<typeof Layouts>;

const glob = z.string().optional().describe('Lists the keys, where the prefix would take in others');

export const KeyGroup = Amount.extend({ name: z.string(), prefix: z.string(), glob });
export type KeyGroup = z.infer<typeof KeyGroup>;

export const GroupCounter = z.object({ group: z.string(), value: z.string() });
export type GroupCounter = z.infer<typeof GroupCounter>;

export const Application = Amount.extend({
  ...Owner.shape,
  name: z.string().optional().describe('What tells it from other applications, where the prefix does not'),
  glob,
  groups: z.array(KeyGroup).describe('Bins, models or kinds of item, the largest first'),
  counters: z.array(GroupCounter).describe("CakePHP's groups"),
});
export type Application = z.infer<typeof Application>;

export const FrameworksReply = Coverage.pick({ running: true, partial: true }).extend({
  setting: Layouts.shape.setting,
  applications: z.array(Application).describe('The largest first'),
  gaps: z.array(z.string()).describe('What is left out, and why'),
});
export type FrameworksReply = z.infer<typeof FrameworksReply>;

export const GroupClear = z.strictObject({
  prefix: z.string().max(200),
  group: z.string().min(1).max(200),
  db: Db.optional(),
  confirm: z.string().optional().describe("The cluster's id"),
});
export type GroupClear = z.infer<typeof GroupClear>;

export const GroupCleared = z.object({ nodes: z.array(z.string()).describe('Where the counter was incremented') });
export type GroupCleared = z.infer<typeof GroupCleared>;
