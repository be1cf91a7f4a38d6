import type { CacheNode } from '@/lib/engines/cache-node';
import type { Reading } from '@/lib/engines/reading';
import { type Snapshot, snapshotOf } from '@/lib/monitor/slab-activity';
import { type ClassChange, classChanges, type SlabSnapshot } from './class-changes';
import { Trail } from './trail';

const SETTINGS_LIFE_MS = 10_000;

/** A node's slab classes, read after each poll that saw an eviction. */
export class SlabRecord {
  automove: boolean | null = null;
  private readonly snapshots = new Trail<SlabSnapshot>((_earlier, later) => later);
  private settingsAt = Number.NEGATIVE_INFINITY;
  private secondLook: NodeJS.Timeout | undefined;
  private reading = false;

  constructor(
    private readonly cache: CacheNode,
    private readonly pollMs: number,
  ) {}

  /** `before` is the poll that preceded the evictions; `polled` is the poller's own read of the classes. */
  follow(before: Reading, polled: Promise<Snapshot> | null): void {
    if (!this.cache.capabilities().slabs.available) return;
    const latest = this.snapshots.entries.at(-1);
    if (!latest && before.counters.evictions === 0) this.snapshots.add({ at: before.at, slabs: null });
    // An alert may fire at the next poll, before that poll's snapshot is in, and it takes two to see a change.
    if (!latest || latest.at < before.at) {
      this.close();
      this.secondLook = setTimeout(() => void this.read(), this.pollMs * 0.6).unref();
    }
    void this.read(polled);
  }

  /** While a node evicts nothing its classes' counts of victims stand still, so an older snapshot serves as the start. */
  changesSince(from: number): ClassChange[] | null {
    const { entries } = this.snapshots;
    const start = entries.findLastIndex(({ at }) => at <= from + this.pollMs / 2);
    return classChanges(entries.slice(Math.max(0, start)));
  }

  close(): void {
    clearTimeout(this.secondLook);
  }

  private async read(polled: Promise<Snapshot> | null = null): Promise<void> {
    if (this.reading) return;
    this.reading = true;
    try {
      const { at, slabs } = await (polled ?? snapshotOf(this.cache));
      this.snapshots.add({ at, slabs });
      if (at - this.settingsAt < SETTINGS_LIFE_MS) return;
      this.settingsAt = at;
      const { slab_automove: automove, slab_reassign: reassign } = await this.cache.stats('settings');
      this.automove = automove === undefined ? null : automove !== '0' && reassign !== 'no';
    } catch {
      // The evidence stays thin, and the poller reports whatever is wrong with the node.
    } finally {
      this.reading = false;
    }
  }
}
