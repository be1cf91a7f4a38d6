import { z } from 'zod';
import { Figure } from './metrics';

/** The `ttlSec` of a key that never expires. null means that the TTL is unknown. */
export const NEVER_EXPIRES = -1;

const Unpadded = z.base64url();
/** The value of the `Prefer` header that asks for a long key's id in a form that fits a URL. */
export const SHORT_IDS = 'short-ids';
export const isShortId = (id: string): boolean => /^~[\w-]{43}$/.test(id);
/** Many languages pad their base64url. */
export const KeyId = z
  .string()
  .refine(
    (id) => isShortId(id) || Unpadded.safeParse(id.replace(/==?$/, '')).success,
    'A key id is the key in base64url',
  );
export const Db = z.number().int().min(0).max(65_535);
/** A script's unset variable gives `db=`, which must not become database 0. */
export const DbParam = z.preprocess((text) => (/^\d+$/.test(String(text)) ? Number(text) : text), Db);

export const Key = z.object({
  id: z
    .string()
    .describe("The key's bytes in base64url: its identity. With `Prefer: short-ids`, a long key has a short stand-in"),
  name: z.string().describe('For display: control and non-UTF-8 bytes as \\xNN, and clipped past 1,024 bytes'),
  node: z.string(),
  type: z.string().nullable(),
  bytes: Figure.describe('The memory it takes on the server, name and overhead included'),
  ttlSec: Figure.describe('-1 when it never expires'),
  idleSec: Figure,
  slab: Figure,
});
export type Key = z.infer<typeof Key>;

export const Pattern = z.string().max(1024, 'A pattern has at most 1,024 characters');

const ignoreCase = z.boolean().optional();
export const IgnoreCaseParam = z.enum(['true', 'false']).optional().describe('For prefix, contains or glob');

export const Match = z.union(
  [
    z.strictObject({ prefix: Pattern, ignoreCase }),
    z.strictObject({ contains: Pattern, ignoreCase }),
    z.strictObject({ glob: Pattern, ignoreCase }),
    z.strictObject({ namespace: Pattern }),
  ],
  'A match is exactly one of {prefix}, {contains}, {glob} or {namespace}, of at most 1,024 characters',
);
export type Match = z.infer<typeof Match>;

export const ScanRequest = z.strictObject({
  match: Match.optional(),
  db: Db.optional(),
  sizes: z.boolean().default(true).describe('false lists Redis names alone'),
  reuse: z.boolean().default(false).describe('Answer with a kept scan of the same kind, however old, if there is one'),
});
export type ScanRequest = z.infer<typeof ScanRequest>;

export const ScanResult = z.object({
  keys: z.number().describe('How many were found'),
  listed: z.number().describe('How many of them are kept: fewer once the memory budget is reached'),
});
export type ScanResult = z.infer<typeof ScanResult>;

export const KeySort = z.enum(['name', '-name', 'bytes', '-bytes', 'ttl', '-ttl', 'idle', '-idle']);
export type KeySort = z.infer<typeof KeySort>;

const Bound = z.coerce.number().min(0).optional();

export const KeysQuery = z.object({
  prefix: Pattern.optional(),
  contains: Pattern.optional(),
  glob: Pattern.optional(),
  ignoreCase: IgnoreCaseParam,
  namespace: Pattern.optional().describe('As the namespace tree names it. Combines with a search'),
  node: z.string().optional(),
  slab: z.coerce.number().int().optional(),
  type: z.string().max(64).optional(),
  minBytes: Bound,
  maxBytes: Bound,
  minTtlSec: Bound.describe('A key that never expires passes any minimum'),
  maxTtlSec: Bound,
  expires: z.enum(['true', 'false']).optional(),
  sort: KeySort.optional().describe('Default: the order of arrival'),
  wait: z
    .enum(['true', 'false'])
    .optional()
    .describe('false answers at once, with `pending`, while Redis is asked for what a filter or sort needs'),
  offset: z.coerce.number().int().min(0).default(0),
  limit: z.coerce.number().int().min(0).max(1000).default(100),
});
export type KeysQuery = z.infer<typeof KeysQuery>;

/** Which keys of a scan, and in what order. */
export type KeySelection = Omit<KeysQuery, 'offset' | 'limit' | 'wait'>;

export const PendingFacts = z.object({
  facts: z.array(z.enum(['bytes', 'type', 'ttl', 'idle'])),
  done: z.number().describe('How many keys have been asked about'),
  total: z.number(),
  error: z.string().nullable().describe('Why the last attempt stopped short'),
});
export type PendingFacts = z.infer<typeof PendingFacts>;

export const KeysReply = z.object({
  total: z.number(),
  keys: z.array(Key).describe('ttlSec is counted down to now; idleSec is as the scan saw it'),
  pending: PendingFacts.nullable().describe('Set while the filter or sort covers only some of the keys'),
});
export type KeysReply = z.infer<typeof KeysReply>;

/** Names one key. Without `node`, every node that could hold it is asked. */
export const KeyQuery = z.object({
  name: z.string().optional().describe('The key as UTF-8 text, taken literally'),
  id: KeyId.optional(),
  node: z.string().optional(),
  db: DbParam.optional(),
});
export type KeyQuery = z.infer<typeof KeyQuery>;

export const DeletedReply = z.object({ deleted: z.number().describe('A count over all nodes') });

export const FlushRequest = z.strictObject({
  confirm: z.string().optional().describe("The cluster's id"),
  nodes: z.array(z.string()).min(1).optional().describe('Default: every primary'),
  db: Db.optional().describe("Default: the cluster's own database if it names one, otherwise all"),
  delaySec: z.number().int().min(0).max(2_592_000).optional(),
  force: z.boolean().optional().describe('Delay a flush even where that may bring back the keys of an earlier one'),
});
export type FlushRequest = z.infer<typeof FlushRequest>;

export const FlushResult = z.object({
  flushed: z.number().describe('How many nodes'),
  note: z.string().nullable(),
  warnings: z.array(z.string()).optional().describe('What it did to earlier flushes, node by node'),
  delaySec: z.number().optional(),
});
export type FlushResult = z.infer<typeof FlushResult>;
