import type { RuleMetric } from '@/lib/model/alert';
import type { RuleEntry } from '@/lib/model/rule';
import type { Measurement } from './measure';

const LONGEST_PAUSE_MS = 30_000;
const SHORTEST_CALM_MS = 5000;

/** These come in batches, with quiet polls between them. */
const bursty = new Set<RuleMetric>([
  'evictionsPerSec',
  'refusedWritesPerSec',
  'refusedForMemoryPerSec',
  'refusedConnectionsPerSec',
]);

export type Condition = Pick<RuleEntry, 'metric' | 'direction' | 'threshold' | 'forMs' | 'resolveAfterMs'>;

export const breaches = ({ direction, threshold }: Condition, value: Measurement): boolean =>
  typeof value === 'number' && (direction === 'above' ? value > threshold : value < threshold);

const pauseOf = ({ forMs }: Condition) => Math.min(forMs, LONGEST_PAUSE_MS);
const calmOf = (rule: Condition) => rule.resolveAfterMs ?? Math.max(SHORTEST_CALM_MS, pauseOf(rule));
const comesInBursts = ({ metric, direction }: Condition) => direction === 'above' && bursty.has(metric);

/** Decides, poll by poll, whether one rule fires on one node. */
export class Trigger {
  /** The figure to report. For a metric that comes in batches it is a mean, which takes in the quiet polls. */
  value = 0;
  private breachingSince: number | null = null;
  private lastBreach = 0;
  private calmSince: number | null = null;
  private sum = 0;
  private count = 0;

  constructor(public firing = false) {}

  /** It holds nothing worth keeping. */
  get idle(): boolean {
    return !this.firing && this.breachingSince === null;
  }

  observe(rule: Condition, time: number, value: Measurement): void {
    if (typeof value === 'number') {
      this.sum += value;
      this.count++;
    }
    if (typeof value === 'number' && breaches(rule, value)) this.breach(rule, time, value);
    else if (this.firing) this.calm(rule, time, value);
    else {
      const mayPause = value === null || comesInBursts(rule);
      if (!mayPause || time - this.lastBreach >= pauseOf(rule)) this.breachingSince = null;
    }
  }

  private breach(rule: Condition, time: number, value: number): void {
    this.lastBreach = time;
    this.calmSince = null;
    if (!this.firing) {
      if (this.breachingSince === null) this.startOver(time, value);
      if (time - (this.breachingSince ?? time) < rule.forMs) return;
      // Batches that are each over the threshold may still average less.
      if (!breaches(rule, this.sum / this.count)) {
        this.startOver(time, value);
        return;
      }
    }
    this.value = comesInBursts(rule) ? this.sum / this.count : value;
    this.firing = true;
    this.breachingSince = null;
    this.sum = 0;
    this.count = 0;
  }

  private startOver(time: number, value: number): void {
    this.breachingSince = time;
    this.sum = value;
    this.count = 1;
  }

  private calm(rule: Condition, time: number, value: Measurement): void {
    this.calmSince = value === null ? null : (this.calmSince ?? time);
    if (this.calmSince !== null && time - this.calmSince >= calmOf(rule)) this.firing = false;
  }
}
