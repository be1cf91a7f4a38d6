import type { Histogram } from '@/lib/model/insights';
import { Tally } from '../namespaces/tally';

const [KIB, MINUTE, HOUR, DAY] = [1024, 60, 3600, 86_400];

export const SIZE_STEPS = [128, 256, 512, KIB, 4 * KIB, 16 * KIB, 64 * KIB, 256 * KIB, KIB * KIB];
export const TIME_STEPS = [MINUTE, 10 * MINUTE, HOUR, 6 * HOUR, DAY, 7 * DAY, 30 * DAY];

/** Counts keys by a whole-numbered figure. Each step starts a bucket. */
export class HistogramTally {
  unknown = 0;
  private readonly tallies: Tally[];

  constructor(private readonly steps: number[]) {
    this.tallies = [0, ...steps].map(() => new Tally());
  }

  add(figure: number, bytes: number): void {
    if (Number.isNaN(figure)) {
      this.unknown++;
      return;
    }
    let bucket = 0;
    while (bucket < this.steps.length && figure >= (this.steps[bucket] as number)) bucket++;
    (this.tallies[bucket] as Tally).add(bytes);
  }

  histogram(): Histogram {
    const buckets = this.tallies.map((tally, bucket) => {
      const next = this.steps[bucket];
      return { min: this.steps[bucket - 1] ?? 0, max: next === undefined ? null : next - 1, ...tally.amount() };
    });
    return { buckets, unknown: this.unknown };
  }
}
