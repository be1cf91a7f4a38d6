import type { Database } from '@/lib/store/database';

export interface Series {
  id: number;
  cluster: string;
  /** Empty for the cluster's totals; see `Archive` for a node that is the whole cluster. */
  node: string;
  /** The span of its samples, but for those since `openSince`. */
  earliest: number;
  latest: number;
  /** When its node was last among those watched, up or down. */
  listedAt: number;
  /** The first sample that is in no rollup yet. */
  openSince: number | null;
  /** Not stored: the last sample's time, and whether that sample began a gap. */
  sampledAt?: number;
  silent?: boolean;
}

/** Every series, held in memory too, so it must not outlive a transaction that failed. */
export class SeriesTable {
  private readonly clusters = new Map<string, Map<string, Series>>();
  private readonly update;

  constructor(private readonly database: Database) {
    const stored: Series[] = database
      .prepare('SELECT id, cluster, node, earliest, latest, listed_at AS listedAt, open_since AS openSince FROM series')
      .all();
    for (const series of stored) this.remember({ ...series });
    this.update = database.prepare(
      'UPDATE series SET earliest = ?, latest = ?, listed_at = ?, open_since = ? WHERE id = ?',
    );
  }

  private remember(series: Series): void {
    this.clusters.set(series.cluster, (this.clusters.get(series.cluster) ?? new Map()).set(series.node, series));
  }

  all(): Series[] {
    return [...this.clusters.keys()].flatMap((cluster) => this.of(cluster));
  }

  of(cluster: string): Series[] {
    return [...(this.clusters.get(cluster)?.values() ?? [])];
  }

  find(cluster: string, node: string): Series | undefined {
    return this.clusters.get(cluster)?.get(node);
  }

  add(cluster: string, node: string, time: number): Series {
    const { lastInsertRowid } = this.database
      .prepare('INSERT INTO series (cluster, node, earliest, latest, listed_at) VALUES (?, ?, ?, ?, ?)')
      .run(cluster, node, time, time, time);
    const id = Number(lastInsertRowid);
    const series = { id, cluster, node, earliest: time, latest: time, listedAt: time, openSince: null };
    this.remember(series);
    return series;
  }

  save({ earliest, latest, listedAt, openSince, id }: Series): void {
    this.update.run(earliest, latest, listedAt, openSince, id);
  }

  remove({ id, cluster, node }: Series): void {
    this.database.prepare('DELETE FROM series WHERE id = ?').run(id);
    this.clusters.get(cluster)?.delete(node);
  }
}
