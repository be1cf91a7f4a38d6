import { type DeletionMatch, type DeletionRequest, describeMatch } from '@/lib/model/deletion';
import { clippedNameOf } from '@/lib/model/key-name';
import type { FlushRequest, KeyQuery, KeySelection } from '@/lib/model/keys';
import { type ExportQuery, type ImportQuery, matchOfQuery } from '@/lib/model/transfer';
import { countOf } from '@/lib/model/units';
import { keyOf } from './targets';

/** How requests about keys are worded in the audit log. */

const NAMED_KEYS = 3;

const joined = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(', ');
const inDatabase = (db: number | undefined) => db !== undefined && `database ${db}`;

export const keyTarget = ({ query }: { query: KeyQuery }): string =>
  joined(clippedNameOf(keyOf(query)), query.node && `node ${query.node}`, inDatabase(query.db));

const matching = (match: DeletionMatch | undefined) => (match ? describeMatch(match) : 'every key');

export const exportTarget = ({ query }: { query: ExportQuery }): string =>
  joined(matching(matchOfQuery(query)), query.node && `node ${query.node}`, inDatabase(query.db));

export const keyListTarget = ({ query }: { query: KeySelection }): string =>
  joined(...Object.entries(query).map(([name, value]) => name !== 'sort' && `${name} ${value}`)) || 'every key';

export const importTarget = ({ query }: { query: ImportQuery }): string =>
  joined(`${query.existing} existing keys`, inDatabase(query.db));

export function deletionTarget({ body: { keys = [], match, db } }: { body: DeletionRequest }): string {
  if (match) return joined(matching(match), inDatabase(db));
  const names = keys.slice(0, NAMED_KEYS).map((key) => clippedNameOf(keyOf(key)));
  return joined(...names, keys.length > NAMED_KEYS && countOf(keys.length - NAMED_KEYS, 'other key'), inDatabase(db));
}

export const flushTarget = ({ body: { nodes, db, delaySec, force } }: { body: FlushRequest }): string =>
  joined(nodes?.join(', ') ?? 'every node', inDatabase(db), !!delaySec && `after ${delaySec} s`, force && 'forced');
