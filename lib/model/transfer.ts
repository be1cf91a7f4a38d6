import { z } from 'zod';
import { Fault } from './fault';
import { DbParam, IgnoreCaseParam, Match, Pattern } from './keys';

export const MAX_EXPORTED_VALUE_BYTES = 32 * 2 ** 20;
export const MAX_IMPORT_LINE_BYTES = 64 * 2 ** 20;
export const MAX_IMPORT_BYTES = 2 * 2 ** 30;

export const ExportQuery = z.object({
  prefix: Pattern.optional(),
  contains: Pattern.optional(),
  glob: Pattern.optional(),
  ignoreCase: IgnoreCaseParam,
  namespace: Pattern.optional(),
  db: DbParam.optional(),
  node: z.string().optional().describe('Default: every primary'),
});
export type ExportQuery = z.infer<typeof ExportQuery>;

/** undefined for every key. */
export function matchOfQuery({ db, node, ignoreCase, ...patterns }: ExportQuery): Match | undefined {
  const given = Object.entries(patterns).filter(([, pattern]) => pattern);
  if (given.length > 1) throw new Fault('bad-request', 'Match by one of prefix, contains, glob or namespace.');
  if (given.length === 0) return undefined;
  if (ignoreCase !== 'true') return Match.parse(Object.fromEntries(given));
  if (patterns.namespace) throw new Fault('bad-request', 'ignoreCase goes with prefix, contains or glob.');
  return Match.parse({ ...Object.fromEntries(given), ignoreCase: true });
}

export const ImportQuery = z.object({
  db: DbParam.optional().describe("Default: the cluster's own. Required if the file came from another"),
  existing: z.enum(['skip', 'overwrite']).default('skip').describe('What to do with a key that is already there'),
  node: z.string().optional().describe('In a pool, takes the keys that came from no node of this cluster'),
  dryRun: z.enum(['true', 'false']).optional().describe('Count what would be written, and write nothing'),
  confirm: z.string().optional().describe("The cluster's id"),
});
export type ImportQuery = z.infer<typeof ImportQuery>;

export const ImportResult = z.object({
  source: z.object({
    cluster: z.string().optional(),
    engine: z.string().optional(),
    db: z.number().optional().describe('Left out between engines'),
  }),
  new: z.number().nullable().describe('Counted in a dry run'),
  existing: z.number().nullable().describe('Counted in a dry run'),
  written: z.number(),
  skipped: z.number().describe('Keys that were there already, and were kept'),
  expired: z.number().describe('Keys whose time has passed; they are never written'),
  bad: z.number(),
  unplaced: z.number().describe('How many of the bad lines only need a node to be chosen'),
  moved: z.number().describe('Keys that go to another node of the pool than they came from; they may be stale copies'),
  badLines: z.array(z.object({ line: z.number(), message: z.string() })).describe('At most 100 of them'),
  incomplete: z.string().nullable().describe('Why the file is not a whole export, if so'),
});
export type ImportResult = z.infer<typeof ImportResult>;
