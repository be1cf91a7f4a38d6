import type { NodeShape } from './node-shape';

/** Two rounds stay a quarter short of the bound, as a sample of the keys counts it only roughly. */
const ROUND_SHARE = 0.375;

interface Rounds {
  /** In distinct keys of the sample. */
  length: number;
  current: number;
  keysUsed: number;
}

/**
 * The keys that today's nodes cannot have evicted yet. Each slab class counts time in rounds of so many distinct keys
 * used, and a key is safe in the round that renewed it and the next. No clock is involved, so bursts and lulls do not matter.
 */
export class SafeKeys {
  /** By node and class id. */
  private readonly classes: Rounds[][];
  /** By key: the class that it was last seen in. */
  private readonly classOf: (Rounds | undefined)[];
  private readonly usedIn: Uint32Array;
  /** 0 for never. */
  private readonly renewedIn: Uint32Array;

  constructor(keyCount: number, shapes: NodeShape[], share: number) {
    this.classes = shapes.map(({ safeKeys }) =>
      safeKeys.map((count) => ({ length: Math.floor(count * share * ROUND_SHARE), current: 2, keysUsed: 0 })),
    );
    this.classOf = new Array(keyCount);
    this.usedIn = new Uint32Array(keyCount);
    this.renewedIn = new Uint32Array(keyCount);
  }

  has(key: number): boolean {
    const rounds = this.classOf[key];
    return rounds !== undefined && rounds.length > 0 && (this.renewedIn[key] as number) >= rounds.current - 1;
  }

  drop(key: number): void {
    this.renewedIn[key] = 0;
  }

  use(key: number, node: number, slab: number, renews: boolean): void {
    const rounds = this.classes[node]?.[slab] as Rounds;
    if (this.classOf[key] !== rounds) this.usedIn[key] = this.renewedIn[key] = 0;
    this.classOf[key] = rounds;
    if (renews || rounds.length === Number.POSITIVE_INFINITY) this.renewedIn[key] = rounds.current;
    if (this.usedIn[key] === rounds.current) return;
    this.usedIn[key] = rounds.current;
    if (++rounds.keysUsed < rounds.length) return;
    rounds.current++;
    rounds.keysUsed = 0;
  }
}
