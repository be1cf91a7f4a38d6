import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Actor, maySee } from '@/lib/model/access';
import { AuditEntry, type AuditFilter } from '@/lib/model/audit';
import { Fault } from '@/lib/model/fault';
import type { Store } from '@/lib/store/store';

/** SQLite runs on the one thread, so a search looks at this many ids at a time and lets polls in between. */
const WINDOW = 5000;
const EXACT = ['actor', 'action', 'cluster', 'outcome'] as const;
const SEARCHED = ['actor', 'address', 'target', 'detail'];

const Entries = AuditEntry.array();

function conditionsOf(reader: Actor, filter: AuditFilter) {
  const { cluster, from, to, text } = filter;
  if (cluster !== undefined && !maySee(reader, cluster)) {
    throw new Fault('forbidden', `${reader.name} has no access to this cluster.`);
  }
  if (from !== undefined && to !== undefined && from > to) {
    throw new Fault('bad-request', 'The time range ends before it starts.');
  }
  const pattern = text && `%${text.replace(/[\\%_]/g, '\\$&')}%`;
  const all: [name: string, value: string | number | undefined, sql: string][] = [
    ...EXACT.map((name): [string, string | undefined, string] => [name, filter[name], `${name} = :${name}`]),
    // The plus keeps SQLite from walking a whole index anew for each window.
    ['from', from, '+time >= :from'],
    ['to', to, '+time <= :to'],
    [
      'seen',
      reader.clusters ? JSON.stringify(reader.clusters) : undefined,
      'cluster IN (SELECT value FROM json_each(:seen))',
    ],
    ['text', pattern, `(${SEARCHED.map((name) => `${name} LIKE :text ESCAPE '\\'`).join(' OR ')})`],
  ];
  const given = all.filter(([, value]) => value !== undefined);
  return {
    sql: given.map(([, , sql]) => ` AND ${sql}`).join(''),
    values: Object.fromEntries(given.map(([name, value]) => [name, value])),
  };
}

/** A clock can be set back, so the ids of a time range are the least and greatest in it, not those at its ends. */
function idsOf({ database }: Store, { from, to }: AuditFilter) {
  if (from === undefined && to === undefined) {
    return database.prepare('SELECT (SELECT min(id) FROM audit) AS first, (SELECT max(id) FROM audit) AS last').get();
  }
  const inRange = database.prepare('SELECT min(id) AS first, max(id) AS last FROM audit WHERE time BETWEEN ? AND ?');
  return inRange.get(from ?? 0, to ?? Number.MAX_SAFE_INTEGER);
}

/**
 * The entries that pass the filter and that the reader may see, latest first, in batches of at most `batch`.
 * A bad filter throws at once, and entries written after this call are left out.
 */
export function searchAudit(
  store: Store,
  reader: Actor,
  filter: AuditFilter & { before?: number },
  batch: number,
): AsyncGenerator<AuditEntry[]> {
  const { sql, values } = conditionsOf(reader, filter);
  const prepare = (query: string) => store.read(() => store.database.prepare(query));
  const select = prepare(`SELECT * FROM audit WHERE id BETWEEN :low AND :high${sql} ORDER BY id DESC LIMIT ${batch}`);
  const { first, last } = store.read(() => idsOf(store, filter));

  async function* batches() {
    let high = Math.min(Number(last ?? 0), (filter.before ?? Infinity) - 1);
    while (high >= Number(first ?? 1)) {
      const low = high - WINDOW + 1;
      const entries = Entries.parse(store.read(() => select.all({ ...values, low, high })));
      high = (entries[batch - 1]?.id ?? low) - 1;
      if (entries.length > 0) yield entries;
      await nextTurn();
    }
  }
  return batches();
}
