import type { AuditEntry, AuditFilter } from '@/lib/model/audit';

const columns = ['time', 'actor', 'address', 'action', 'cluster', 'target', 'outcome', 'detail', 'id'] as const;

/** Entries as a table, with times in UTC. */
export function auditSheet(found: AsyncIterable<AuditEntry[]>) {
  async function* batches() {
    for await (const entries of found) {
      yield entries.map((entry) =>
        columns.map((name) => (name === 'time' ? new Date(entry.time).toISOString() : entry[name])),
      );
    }
  }
  return { name: 'cachescope-audit.csv', columns, batches: batches() };
}

/** The searched text is left out: someone may be making sure that a secret is not in the log. */
export function sheetTarget({ query }: { query: AuditFilter }): string {
  const parts = Object.entries(query).map(([name, value]) => (name === 'text' ? 'a text search' : `${name} ${value}`));
  return parts.join(', ') || 'every entry';
}
