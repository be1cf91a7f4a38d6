import type { Cluster } from '@/lib/model/cluster';
import { type Exposition, gauge, labelsOf } from '@/lib/model/exposition';
import { peakNames } from '@/lib/model/history';
import { type Metrics, metricNames } from '@/lib/model/metrics';
import { Rollup, sampleOf } from '../rollup';

const familiesOf = (scope: string) => ({
  mean: gauge(`cachescope_${scope}_figure_mean`, `A ${scope}'s chart figure: the mean of one scrape interval.`),
  peak: gauge(`cachescope_${scope}_figure_peak`, 'Its highest poll in that interval, or the lowest hit ratio.'),
});
export const CHART_FAMILIES = { cluster: familiesOf('cluster'), node: familiesOf('node') };

interface Round {
  time: number;
  /** By cluster, then by node; the totals are under `undefined`. What is down has no entry. */
  figures: Map<string, Map<string | undefined, Metrics>>;
}

function figuresOf({ totals, nodes }: Cluster) {
  const figures = new Map<string | undefined, Metrics>();
  for (const { id, metrics } of nodes) if (metrics) figures.set(id, metrics);
  return figures.size ? figures.set(undefined, totals) : figures;
}

/**
 * What the charts draw, for Prometheus to keep. A scrape stands for every poll since the one before, so a spike between
 * two is not lost. Totals are given too: they follow the live figures' rules, and a chart of 500 nodes reads as few
 * series as a chart of one.
 */
export class ChartFigures {
  private rounds: Round[] = [];

  constructor(private readonly scrapeMs: () => number) {}

  record(time: number, clusters: Cluster[]): void {
    const figures = new Map(clusters.map((cluster) => [cluster.id, figuresOf(cluster)]));
    const since = time - this.scrapeMs();
    this.rounds = [...this.rounds.filter((round) => round.time > since && round.time < time), { time, figures }];
  }

  /** `down` holds the nodes that have failed, perhaps since the last round. */
  expose(page: Exposition, cluster: string, down = new Set<string | undefined>()): void {
    const last = this.rounds.at(-1)?.figures.get(cluster);
    for (const node of last?.keys() ?? []) {
      if (down.has(node)) continue;
      const rollup = new Rollup();
      for (const { figures } of this.rounds) {
        const metrics = figures.get(cluster)?.get(node);
        if (metrics) rollup.add(sampleOf(metrics, 1));
      }
      const point = rollup.point(0);
      const { mean, peak } = node === undefined ? CHART_FAMILIES.cluster : CHART_FAMILIES.node;
      const labels = labelsOf(node === undefined ? { cluster } : { cluster, node });
      for (const name of metricNames) page.add(mean, `${labels},figure="${name}"`, point[name]);
      for (const name of peakNames) page.add(peak, `${labels},figure="${name}"`, point.peaks?.[name]);
    }
  }
}
