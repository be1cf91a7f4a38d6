import type { Reading } from '@/lib/engines/reading';
import type { HistoryRange } from '@/lib/history/history';
import { DAY, HOUR, MINUTE } from '@/lib/history/tiers';
import type { HistoryPoints } from '@/lib/model/history';
import { type Figure, ratio } from '@/lib/model/metrics';

const STEP_MS = 10 * MINUTE;
/** High enough that the day's busy hours are usual, and low enough that one incident is not. */
const PERCENTILE = 0.9;

export type ReadHistory = (range: Omit<HistoryRange, 'cluster' | 'node'>) => Promise<HistoryPoints> | undefined;

/** How fast one node usually evicts. */
export class UsualRate {
  private fromHistory: Figure = null;
  private readAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly read: ReadHistory) {}

  /** Reads the day before the last hour, so that a surge does not vouch for itself. Never rejects. */
  async refresh(): Promise<void> {
    if (performance.now() - this.readAt < STEP_MS) return;
    this.readAt = performance.now();
    const to = Date.now() - HOUR;
    try {
      const { points = [], stepMs = 0 } = (await this.read({ from: to - DAY, to, maxPoints: DAY / STEP_MS })) ?? {};
      const rates = points.flatMap(({ evictionsPerSec }) => evictionsPerSec ?? []).sort((a, b) => a - b);
      this.fromHistory = rates.length * stepMs < HOUR ? null : (rates[Math.floor(PERCENTILE * rates.length)] ?? null);
    } catch {
      // The store reports its own trouble, and the server's lifetime mean stands in.
    }
  }

  /** Without history, the server's mean over its life before the window that is being judged. */
  before(window: { evictions: number; windowSec: number }, { counters, gauges }: Reading): Figure {
    if (this.fromHistory !== null || counters.evictions === null || gauges.uptimeSec === null) return this.fromHistory;
    return ratio(counters.evictions - window.evictions, Math.max(1, gauges.uptimeSec - window.windowSec));
  }
}
