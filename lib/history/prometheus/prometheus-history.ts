import type { PrometheusSettings } from '@/lib/config/history-settings';
import { DEFAULT_POINTS, type HistoryPoints } from '@/lib/model/history';
import { SharedReads } from '@/lib/monitor/shared-reads';
import { type History, type HistoryRange, requireOrdered } from '../history';
import { rolledUpPoints } from '../points';
import { chartQuery, rowsOf } from './chart-query';
import { QueryRange } from './query-range';

const LONGEST_SHARED_MS = 5000;
/** Figures that fill less of their range than this are read again, in finer steps. */
const SPARSE = 1 / 4;

/** Reads back what Prometheus has scraped of `ChartFigures`. */
export class PrometheusHistory implements Pick<History, 'read'> {
  private readonly api: QueryRange;
  private readonly shared: SharedReads;

  constructor(readonly settings: PrometheusSettings) {
    this.api = new QueryRange(settings);
    this.shared = new SharedReads(Math.min(settings.scrapeInterval, LONGEST_SHARED_MS));
  }

  async read(range: HistoryRange): Promise<HistoryPoints> {
    requireOrdered(range);
    const { scrapeInterval } = this.settings;
    const { from } = range;
    const to = Math.min(range.to, Date.now());
    if (from > to) return { points: [], stepMs: scrapeInterval };
    let { rows, stepMs } = await this.steps({ ...range, to });
    const [first, last] = [rows[0], rows.at(-1)];
    if (first && last && stepMs > scrapeInterval) {
      const filled = { from: Math.max(from, first.time), to: Math.min(to, last.time + stepMs - 1) };
      if (filled.to - filled.from < SPARSE * (to - from))
        ({ rows, stepMs } = await this.steps({ ...range, ...filled }));
    }
    return rolledUpPoints(rows, stepMs, from);
  }

  /** Steps lie on a fixed grid, so viewers whose clocks differ a little ask the same question. */
  private async steps(range: HistoryRange) {
    const { from, to, maxPoints = DEFAULT_POINTS } = range;
    const { scrapeInterval, labels } = this.settings;
    // The steps at both ends may lie partly outside the range.
    const stepMs = scrapeInterval * Math.max(1, Math.ceil((to - from) / (maxPoints - 2) / scrapeInterval));
    const endOfStep = (time: number) => (Math.floor(time / stepMs) + 1) * stepMs;
    const question = { query: chartQuery(range, labels, stepMs), start: endOfStep(from), end: endOfStep(to), stepMs };
    const ask = async () => rowsOf(await this.api.ask(question), stepMs, scrapeInterval);
    return { rows: await this.shared.read(JSON.stringify(question), ask), stepMs };
  }

  close(): void {
    this.api.close();
  }
}
