import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_SCRAPE_MS, type HistorySettings } from '@/lib/config/history-settings';
import type { Cluster } from '@/lib/model/cluster';
import type { HistoryPoints } from '@/lib/model/history';
import type { History, HistoryRange } from './history';
import { ChartFigures } from './prometheus/chart-figures';
import { PrometheusHistory } from './prometheus/prometheus-history';

/** Reads from where the settings say at that moment. */
export class ChosenHistory implements History {
  readonly chartFigures = new ChartFigures(() => this.settings().prometheus?.scrapeInterval ?? DEFAULT_SCRAPE_MS);
  private prometheus: PrometheusHistory | undefined;

  constructor(
    /** Always recorded: advice reads every node's last minutes, and must do so while Prometheus is down. */
    readonly embedded: History,
    private readonly settings: () => HistorySettings,
  ) {}

  record(time: number, clusters: Cluster[]): void {
    this.chartFigures.record(time, clusters);
    this.embedded.record(time, clusters);
  }

  read(range: HistoryRange): Promise<HistoryPoints> {
    const { prometheus } = this.settings();
    if (!isDeepStrictEqual(prometheus, this.prometheus?.settings)) {
      this.prometheus = prometheus && new PrometheusHistory(prometheus);
    }
    return (this.prometheus ?? this.embedded).read(range);
  }

  close(): void {
    this.prometheus?.close();
  }
}
