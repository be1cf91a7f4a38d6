import { chunksPerPage, PAGE_BYTES } from '@/lib/model/slab-layout';
import type { NodeShape } from './node-shape';
import { type Items, SlabClass } from './slab-class';

/** The page mover leaves every class this many. */
const KEPT_PAGES = 2;
const CRAWL_EVERY_SEC = 10;

/** A memcached of another size that sees `share` of the keys, and so has that share of each page. */
export class SimulatedNode {
  private readonly classes: SlabClass[];
  private freePages: number;
  private second = 0;
  private crawledAt = 0;

  constructor(
    private readonly shape: NodeShape,
    readonly limitBytes: number,
    share: number,
    private readonly items: Items,
  ) {
    this.freePages = Math.floor(limitBytes / PAGE_BYTES);
    this.classes = Array.from(
      shape.chunkBytes,
      (bytes, id) => new SlabClass(id, bytes ? chunksPerPage(bytes) * share : 0, items, shape),
    );
  }

  /** The share of its limit that items take. */
  get filled(): number {
    const pages = this.classes.reduce(
      (sum, slab) => sum + (slab.usedChunks && slab.usedChunks / slab.chunksPerPage),
      0,
    );
    return (pages * PAGE_BYTES) / this.limitBytes;
  }

  /** How many times a class has evicted as many items as it holds. */
  turnover(slab: number): number {
    const { evictions, usedChunks } = this.classOf(slab);
    return evictions / (usedChunks || 1);
  }

  advance(time: number): void {
    if (time < this.second + 1) return;
    this.second = Math.floor(time);
    if (time - this.crawledAt >= CRAWL_EVERY_SEC) {
      this.crawledAt = time;
      for (const slab of this.classes) slab.dropExpired(time);
    }
    this.movePage();
  }

  holds(key: number, time: number): boolean {
    if (this.items.slab[key] && (this.items.expiresAt[key] as number) <= time) this.remove(key);
    return this.items.slab[key] !== 0;
  }

  read(key: number): void {
    this.classOf(this.items.slab[key] as number).read(key, this.second);
  }

  remove(key: number): void {
    const slab = this.items.slab[key];
    if (slab) this.classOf(slab).remove(key);
  }

  store(key: number, id: number, itemBytes: number, expiresAt: number): void {
    this.remove(key);
    const slab = this.classOf(id);
    const isLargest = id === this.classes.length - 1;
    const chunks = isLargest ? Math.max(1, Math.round(itemBytes / (this.shape.chunkBytes[id] as number))) : 1;
    while (slab.freeChunks < chunks) {
      // A class gets its first page even past the limit.
      if (this.freePages > 0 || slab.pages === 0) {
        this.freePages--;
        slab.pages++;
      } else if (!slab.evict(this.second)) return;
    }
    this.items.expiresAt[key] = expiresAt;
    slab.add(key, chunks, this.second);
  }

  private classOf(id: number): SlabClass {
    return this.classes[id] as SlabClass;
  }

  /** Gives the class that evicts its items youngest a page from one with pages to spare, or else the oldest items. */
  private movePage(): void {
    const { second: now, shape } = this;
    if (!shape.automove || now <= shape.automove.windowSec) return;
    const ageOf = (slab: SlabClass) =>
      slab.freeChunks > KEPT_PAGES * slab.chunksPerPage ? Number.MAX_SAFE_INTEGER : slab.ageAt(now);
    const byAge = this.classes.filter((slab) => slab.pages > 0).sort((a, b) => ageOf(a) - ageOf(b));
    const to = byAge.find((slab) => slab.evictedAt >= now - 1);
    const from = byAge.findLast((slab) => slab.pages > KEPT_PAGES);
    if (!to || !from || ageOf(to) >= ageOf(from) * shape.automove.ratio) return;
    from.pages--;
    to.pages++;
    while (from.freeChunks < 0) from.evict(now);
  }
}
