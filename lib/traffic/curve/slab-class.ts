import type { NodeShape } from './node-shape';

const NONE = -1;
const HOT = 0;
const WARM = 1;
const COLD = 2;
const FETCHED = 1;
const ACTIVE = 2;

/** The simulated items of every node, by key number. */
export class Items {
  /** 0 for an item that is not held. */
  readonly slab: Uint8Array;
  readonly queue: Uint8Array;
  readonly flags: Uint8Array;
  readonly chunks: Uint16Array;
  readonly renewedAt: Int32Array;
  readonly expiresAt: Float32Array;
  readonly newer: Int32Array;
  readonly older: Int32Array;

  constructor(count: number) {
    this.slab = new Uint8Array(count);
    this.queue = new Uint8Array(count);
    this.flags = new Uint8Array(count);
    this.chunks = new Uint16Array(count);
    this.renewedAt = new Int32Array(count);
    this.expiresAt = new Float32Array(count);
    this.newer = new Int32Array(count);
    this.older = new Int32Array(count);
  }
}

/**
 * One class's three queues, by memcached's rules. An item starts in HOT and is active once read twice. Active items go
 * to WARM and the others to COLD, where eviction happens. HOT and WARM are bounded by share and by age, the latter in
 * whole seconds and relative to the oldest item in COLD.
 */
export class SlabClass {
  pages = 0;
  usedChunks = 0;
  /** When it last evicted; -1 while it never has. */
  evictedAt = -1;
  evictions = 0;
  private readonly heads = [NONE, NONE, NONE];
  private readonly tails = [NONE, NONE, NONE];
  private readonly sizes = [0, 0, 0];

  constructor(
    private readonly id: number,
    /** Scaled down as the keys are, so it may be a fraction. */
    readonly chunksPerPage: number,
    private readonly items: Items,
    private readonly shape: NodeShape,
  ) {}

  get freeChunks(): number {
    return Math.round(this.pages * this.chunksPerPage) - this.usedChunks;
  }

  ageAt(now: number): number {
    const oldest = this.tails[COLD] as number;
    return oldest === NONE ? 0 : now - (this.items.renewedAt[oldest] as number);
  }

  add(key: number, chunks: number, now: number): void {
    const { items } = this;
    items.slab[key] = this.id;
    items.flags[key] = 0;
    items.chunks[key] = chunks;
    items.renewedAt[key] = now;
    this.link(key, this.shape.segmented ? HOT : COLD);
    this.settle(now);
  }

  read(key: number, now: number): void {
    const { flags, renewedAt, queue } = this.items;
    if (!this.shape.segmented) {
      // Without segments, an item moves up at most once a minute.
      if (now - (renewedAt[key] as number) <= 60) return;
      renewedAt[key] = now;
      this.move(key, COLD);
    } else if (flags[key] === 0) {
      flags[key] = FETCHED;
    } else if (flags[key] === FETCHED) {
      renewedAt[key] = now;
      if (queue[key] === COLD) this.move(key, WARM);
      else flags[key] = ACTIVE;
      this.settle(now);
    }
  }

  remove(key: number): void {
    this.unlink(key);
    this.items.slab[key] = 0;
  }

  /** False if it holds nothing. */
  evict(now: number): boolean {
    this.evictedAt = now;
    this.evictions++;
    if (this.usedChunks === 0) return false;
    const from = this.sizes[COLD] ? COLD : this.sizes[HOT] ? HOT : WARM;
    this.remove(this.tails[from] as number);
    return true;
  }

  dropExpired(time: number): void {
    for (const tail of [...this.tails]) {
      for (let key = tail; key !== NONE; ) {
        const next = this.items.newer[key] as number;
        if ((this.items.expiresAt[key] as number) <= time) this.remove(key);
        key = next;
      }
    }
  }

  private settle(now: number): void {
    const { shape } = this;
    const coldAge = this.ageAt(now);
    this.drain(HOT, shape.hotShare, Math.floor(coldAge * shape.hotAgeFactor), now);
    this.drain(WARM, shape.warmShare, Math.floor(coldAge * shape.warmAgeFactor), now);
  }

  private drain(queue: number, share: number, maxAge: number, now: number): void {
    const { flags, renewedAt } = this.items;
    for (let key = this.tails[queue] as number; key !== NONE; key = this.tails[queue] as number) {
      if (flags[key] === ACTIVE) {
        flags[key] = FETCHED;
        this.move(key, WARM);
      } else if ((this.sizes[queue] as number) > share * this.usedChunks || now - (renewedAt[key] as number) > maxAge) {
        this.move(key, COLD);
      } else return;
    }
  }

  private move(key: number, to: number): void {
    this.unlink(key);
    this.link(key, to);
  }

  private link(key: number, to: number): void {
    const { newer, older, queue, chunks } = this.items;
    const head = this.heads[to] as number;
    queue[key] = to;
    newer[key] = NONE;
    older[key] = head;
    if (head === NONE) this.tails[to] = key;
    else newer[head] = key;
    this.heads[to] = key;
    this.count(to, chunks[key] as number);
  }

  private unlink(key: number): void {
    const { newer, older, queue, chunks } = this.items;
    const from = queue[key] as number;
    const above = newer[key] as number;
    const below = older[key] as number;
    if (above === NONE) this.heads[from] = below;
    else older[above] = below;
    if (below === NONE) this.tails[from] = above;
    else newer[below] = above;
    this.count(from, -(chunks[key] as number));
  }

  private count(queue: number, chunks: number): void {
    this.sizes[queue] = (this.sizes[queue] as number) + chunks;
    this.usedChunks += chunks;
  }
}
