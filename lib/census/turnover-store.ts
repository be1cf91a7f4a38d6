import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { z } from 'zod';
import type { Store } from '@/lib/store/store';

/** How many primaries of a cluster are read, and so how many have a row. */
export const MOST_NODES = 3;

const Resume = z.object({
  bookmark: z.string(),
  /** The server's run, and how many of its hits and misses so far were Cachescope's. */
  own: z.object({ instance: z.string().nullable(), hits: z.number(), misses: z.number() }),
});
export type Resume = z.infer<typeof Resume>;

interface Saved {
  resume: Resume;
  turnover: Uint8Array;
}

/** What one cluster's nodes have learned, so that it outlasts a restart. Nothing here throws. */
export class TurnoverStore {
  constructor(
    private readonly store: Store,
    private readonly cluster: string,
  ) {}

  load(node: string): Saved | null {
    const { store, cluster } = this;
    const sql = 'SELECT resume, turnover FROM turnovers WHERE cluster = ? AND node = ?';
    try {
      const row = store.read(() => store.database.prepare(sql).get(cluster, node));
      return row ? { resume: Resume.parse(JSON.parse(row.resume)), turnover: inflateRawSync(row.turnover) } : null;
    } catch {
      // The node learns anew.
      return null;
    }
  }

  /** Says whether it was stored. */
  save(node: string, { resume, turnover }: Saved): boolean {
    const { store, cluster } = this;
    return store.write('a census', () => {
      // Removing first lets the new row take the old one's pages.
      store.database
        .prepare(
          `DELETE FROM turnovers WHERE cluster = :cluster AND node NOT IN (
             SELECT node FROM turnovers WHERE cluster = :cluster AND node != :node
             ORDER BY saved_at DESC LIMIT ${MOST_NODES - 1})`,
        )
        .run({ cluster, node });
      store.database
        .prepare('INSERT INTO turnovers VALUES (?, ?, ?, ?, ?)')
        .run(cluster, node, Date.now(), JSON.stringify(resume), deflateRawSync(turnover, { level: 1 }));
    });
  }
}
