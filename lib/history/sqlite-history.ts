import type { Cluster } from '@/lib/model/cluster';
import type { HistoryPoints } from '@/lib/model/history';
import type { Database } from '@/lib/store/database';
import type { Store } from '@/lib/store/store';
import { Archive } from './archive';
import { type History, type HistoryRange, requireOrdered } from './history';
import { SteadyClock } from './steady-clock';

export class SqliteHistory implements History {
  private loaded: { archive: Archive; database: Database } | null = null;
  private readonly clock = new SteadyClock();

  constructor(
    private readonly store: Store,
    private readonly pollMs: () => number,
  ) {}

  private get archive(): Archive {
    const { database } = this.store;
    if (this.loaded?.database !== database) this.loaded = { archive: new Archive(database), database };
    return this.loaded.archive;
  }

  private write(what: string, work: (archive: Archive) => void): void {
    // What the archive remembers was rolled back with the transaction.
    if (!this.store.write(what, () => work(this.archive))) this.loaded = null;
  }

  record(time: number, clusters: Cluster[]): void {
    const pollMs = this.pollMs();
    this.write('history', (archive) => {
      this.clock.tick(time, archive.now);
      for (const cluster of clusters) archive.addCluster(cluster, time, pollMs);
      archive.endRound(time);
    });
    if (!this.clock.trusted) return;
    // Apart from the samples, since on a full disk this is what makes room for them.
    this.write('the removal of old history', (archive) => {
      archive.prune(time);
      // Just after a start, nodes that are still to be discovered look gone.
      if (this.clock.settled) archive.pruneGone(time);
    });
  }

  async read(range: HistoryRange): Promise<HistoryPoints> {
    requireOrdered(range);
    const { points, stepMs } = this.store.read(() => this.archive.read(range));
    return { points, stepMs: stepMs || this.pollMs() };
  }
}
