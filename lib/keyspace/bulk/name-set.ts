import { hashOf } from '@/lib/naming/hashes';

/** A name's end, its expiry and its share of the hash slots. */
const OVERHEAD_BYTES = 20;

/** Distinct key names in the order they came, in one buffer, up to a budget. */
export class NameSet {
  size = 0;
  private arena = Buffer.allocUnsafeSlow(16_384);
  /** Name `n` is `arena[bounds[n]..bounds[n + 1])`. */
  private bounds = new Uint32Array(1025);
  /** By a name's number, in Unix seconds; 0 for never or unknown. */
  expiries = new Uint32Array(1024);
  /** Open addressing: a name's number plus one, or 0. */
  private slots = new Uint32Array(2048);

  constructor(private readonly budgetBytes: number) {}

  add(source: Buffer, start: number, end: number, expiry = 0): 'added' | 'repeated' | 'full' {
    const slot = this.slotOf(source, start, end);
    if (this.slots[slot]) return 'repeated';
    let used = this.bounds[this.size] as number;
    const needed = used + end - start;
    if (needed + this.size * OVERHEAD_BYTES > this.budgetBytes) return 'full';
    if (needed > this.arena.length) this.arena = Buffer.concat([this.arena], Math.min(needed * 2, this.budgetBytes));
    for (let at = start; at < end; at++) this.arena[used++] = source[at] as number;
    this.expiries[this.size] = expiry;
    this.bounds[++this.size] = used;
    this.slots[slot] = this.size;
    if (this.size * 2 === this.slots.length) this.grow();
    return 'added';
  }

  *batches(length: number): Generator<Buffer[]> {
    for (let first = 0; first < this.size; first += length) {
      const batch: Buffer[] = [];
      for (let at = first; at < Math.min(first + length, this.size); at++) {
        batch.push(this.arena.subarray(this.bounds[at], this.bounds[at + 1]));
      }
      yield batch;
    }
  }

  /** The slot that holds this name, or the free one that would. */
  private slotOf(source: Buffer, start: number, end: number): number {
    const { slots, bounds, arena } = this;
    const mask = slots.length - 1;
    for (let slot = hashOf(source, start, end) & mask; ; slot = (slot + 1) & mask) {
      const held = slots[slot];
      if (!held) return slot;
      let [ours, theirs] = [bounds[held] as number, end];
      if (ours - (bounds[held - 1] as number) !== end - start) continue;
      // Names mostly differ at their ends.
      while (theirs > start && arena[--ours] === source[theirs - 1]) theirs--;
      if (theirs === start) return slot;
    }
  }

  private grow(): void {
    const bounds = new Uint32Array(this.size * 2 + 1);
    bounds.set(this.bounds);
    this.bounds = bounds;
    const expiries = new Uint32Array(this.size * 2);
    expiries.set(this.expiries);
    this.expiries = expiries;
    this.slots = new Uint32Array(this.size * 4);
    for (let at = 0; at < this.size; at++) {
      this.slots[this.slotOf(this.arena, bounds[at] as number, bounds[at + 1] as number)] = at + 1;
    }
  }
}
