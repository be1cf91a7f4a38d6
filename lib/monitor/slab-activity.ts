import type { CacheNode } from '@/lib/engines/cache-node';
import type { Slab } from '@/lib/model/memory';
import { type Figure, ratio } from '@/lib/model/metrics';

export interface Snapshot {
  at: number;
  slabs: Slab[];
}

export const snapshotOf = (cache: CacheNode): Promise<Snapshot> =>
  cache.slabs().then((slabs) => ({ slabs, at: performance.now() }));

/** Which slab classes evict now. A node's classes are read only while it evicts, so a quiet node costs nothing. */
export class SlabActivity {
  private before: Snapshot | null = null;
  private after: Snapshot | null = null;

  record(slabs: Slab[], at: number): void {
    [this.before, this.after] = [this.after, { at, slabs }];
  }

  clear(): void {
    this.before = null;
    this.after = null;
  }

  evictionsPerSec(slab: number): Figure {
    if (!this.before || !this.after) return null;
    const evicted = ({ slabs }: Snapshot) => slabs.find(({ id }) => id === slab)?.evicted ?? 0;
    return ratio(Math.max(0, evicted(this.after) - evicted(this.before)), (this.after.at - this.before.at) / 1000);
  }
}
