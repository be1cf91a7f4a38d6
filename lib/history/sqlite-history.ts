import type { Cluster } from '@/lib/model/cluster';
import type { HistoryPoints } from '@/lib/model/history';
import { type Metrics, type Point, unknownMetrics } from '@/lib/model/metrics';
import type { Database } from '@/lib/store/database';
import { inTransaction } from '@/lib/store/transaction';
import type { History, HistoryRange } from './history';
import { coarsen, withGaps } from './points';

const KEEP_MS = 24 * 3_600_000;
const PRUNE_EVERY_MS = 60_000;
const MAX_POINTS = 600;
const TOTALS = '';

export class SqliteHistory implements History {
  private prunedAt = 0;

  constructor(
    private readonly database: Database,
    private readonly pollMs: () => number,
  ) {}

  record(time: number, clusters: Cluster[]): void {
    const addSeries = this.database.prepare('INSERT OR IGNORE INTO series (cluster, node) VALUES (?, ?)');
    const addSample = this.database.prepare(
      'INSERT OR IGNORE INTO samples SELECT id, ?, ? FROM series WHERE cluster = ? AND node = ?',
    );
    const add = (cluster: string, node: string, at: number, metrics: Metrics) => {
      addSeries.run(cluster, node);
      addSample.run(at, JSON.stringify(metrics), cluster, node);
    };
    inTransaction(this.database, () => {
      for (const { id, totals, nodes } of clusters) {
        add(id, TOTALS, time, totals);
        for (const node of nodes) {
          if (node.metrics && node.sampledAt !== null) add(id, node.id, node.sampledAt, node.metrics);
        }
      }
      if (time - this.prunedAt < PRUNE_EVERY_MS) return;
      this.prunedAt = time;
      this.database
        .prepare('DELETE FROM samples WHERE series IN (SELECT id FROM series) AND time < ?')
        .run(time - KEEP_MS);
    });
  }

  async read({ cluster, node = TOTALS, from, to }: HistoryRange): Promise<HistoryPoints> {
    const rows: { time: number; metrics: string }[] = this.database
      .prepare(
        `SELECT time, metrics FROM samples JOIN series ON id = series
         WHERE cluster = ? AND node = ? AND time BETWEEN ? AND ? ORDER BY time`,
      )
      .all(cluster, node, from, to);
    const samples = rows.map(({ time, metrics }): Point => ({ ...unknownMetrics, ...JSON.parse(metrics), time }));
    const pollMs = this.pollMs();
    const span = (samples.at(-1)?.time ?? 0) - (samples[0]?.time ?? 0);
    const stepMs = pollMs * Math.max(1, Math.ceil(span / MAX_POINTS / pollMs));
    return { stepMs, points: withGaps(stepMs > pollMs ? coarsen(samples, stepMs) : samples, stepMs) };
  }
}
