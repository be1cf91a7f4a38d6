import type { Amount } from '@/lib/model/namespaces';

/** Counts keys and their bytes. An unknown size, NaN, is not taken for zero. */
export class Tally {
  keys = 0;
  bytes = 0;
  unsized = 0;

  add(bytes: number): void {
    this.keys++;
    if (Number.isNaN(bytes)) this.unsized++;
    else this.bytes += bytes;
  }

  merge(other: Tally): void {
    this.keys += other.keys;
    this.bytes += other.bytes;
    this.unsized += other.unsized;
  }

  amount(): Amount {
    return { keys: this.keys, bytes: this.keys > 0 && this.unsized === this.keys ? null : this.bytes };
  }
}
