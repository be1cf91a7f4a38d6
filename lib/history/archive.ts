import type { Cluster } from '@/lib/model/cluster';
import { DEFAULT_POINTS, type HistoryPoints } from '@/lib/model/history';
import { type MetricName, type Metrics, metricNames, unknownMetrics } from '@/lib/model/metrics';
import type { Database } from '@/lib/store/database';
import type { HistoryRange } from './history';
import { HistoryTable } from './history-table';
import { rolledUpPoints, samplePoints } from './points';
import { pollMsOf, type Row, rollUp, sampleOf, withoutMetrics } from './rollup';
import { type Series, SeriesTable } from './series-table';
import { DAY, HOUR, LONGEST_KEPT_MS, MINUTE, RAW, ROLLUPS, slotOf, TIERS, tierFor } from './tiers';

const TOTALS = '';
/** Before a node's id, it names the samples taken while the node was the whole cluster, which are the totals too. */
const ALONE = '\n';
/** The same for a replica, whose totals lack what it copies from its primary. */
const ALONE_REPLICA = `${ALONE}\t`;
const COPIED: MetricName[] = [
  'items',
  'usedBytes',
  'limitBytes',
  'memoryRatio',
  'setsPerSec',
  'evictionsPerSec',
  'expirationsPerSec',
  'victimIdleSec',
  'evictionCost',
];
const NONE_COPIED = Object.fromEntries(COPIED.map((name) => [name, null]));
const withoutCopied = withoutMetrics(COPIED);
const GONE_KEPT_MS = 30 * DAY;
/** Each series is rolled up once a minute, this much after the one before, so that no round does it for all. */
const STAGGER_MS = 120;

/** The last moment of the minute that is rolled up together with `time`. */
function batchEnd({ id }: Series, time: number): number {
  const shift = (id * STAGGER_MS) % MINUTE;
  return (Math.floor((time - shift) / MINUTE) + 1) * MINUTE + shift - 1;
}

const isAlone = ({ node }: Series) => node.startsWith(ALONE);

/** To the seven digits that are stored. */
const areSame = (a: Metrics, b: Metrics) =>
  metricNames.every((name) => Object.is(Math.fround(a[name] ?? Number.NaN), Math.fround(b[name] ?? Number.NaN)));

/**
 * Samples and their rollups. A rollup is made from stored samples and merged into the stored row, so no figure is ever
 * held in memory alone, and time need not go forward.
 */
export class Archive {
  private readonly rows: HistoryTable;
  private readonly series: SeriesTable;
  /** The time of the last round, in this run or the one before. */
  now: number;

  constructor(database: Database) {
    this.rows = new HistoryTable(database);
    this.series = new SeriesTable(database);
    this.now = this.series.all().reduce((latest, { listedAt }) => Math.max(latest, listedAt), 0);
  }

  addCluster({ id, totals, nodes }: Cluster, time: number, pollMs: number): void {
    const [first] = nodes;
    const alone = nodes.length === 1 && first && this.aloneMark(id, first, totals);
    if (!alone) this.add(id, TOTALS, time, nodes.some(({ metrics }) => metrics) ? totals : null, pollMs);
    for (const { id: node, metrics, sampledAt } of nodes) {
      this.add(id, alone ? alone + node : node, (metrics && sampledAt) ?? time, metrics, pollMs);
    }
  }

  /** How the totals can be read from the samples of a cluster's only node, if they can. */
  private aloneMark(cluster: string, { id, metrics }: Cluster['nodes'][number], totals: Metrics): string | undefined {
    if (!metrics) return [ALONE, ALONE_REPLICA].find((mark) => this.series.find(cluster, mark + id));
    if (areSame(metrics, totals)) return ALONE;
    return areSame({ ...metrics, ...NONE_COPIED }, totals) ? ALONE_REPLICA : undefined;
  }

  /** The series that together hold the history of a node, or of the totals. No sample is in two of them. */
  private partsOf(cluster: string, node: string): Series[] {
    if (node === TOTALS) return this.series.of(cluster).filter((series) => series.node === TOTALS || isAlone(series));
    return [node, ALONE + node, ALONE_REPLICA + node].flatMap((name) => this.series.find(cluster, name) ?? []);
  }

  /** Without metrics, the node is down, and the first such round stores the start of a gap. */
  private add(cluster: string, node: string, time: number, metrics: Metrics | null, pollMs: number): void {
    const series = this.series.find(cluster, node) ?? (metrics && this.series.add(cluster, node, time));
    if (!series) return;
    if (Math.abs(time - series.listedAt) > HOUR) this.series.save(Object.assign(series, { listedAt: time }));
    if (metrics ? time === series.sampledAt : series.silent) return;
    const { openSince } = series;
    if (openSince === null || time < openSince || time > batchEnd(series, openSince)) this.closeBatch(series, time);
    this.rows.put(RAW, series.id, { time, figures: sampleOf(metrics ?? unknownMetrics, pollMs) });
    series.sampledAt = time;
    series.silent = !metrics;
  }

  /** Rolls up the last samples of nodes that have gone quiet. */
  endRound(time: number): void {
    this.now = time;
    for (const series of this.series.all()) {
      if (series.openSince !== null && Math.abs(time - series.openSince) > 2 * MINUTE) this.closeBatch(series, null);
    }
  }

  private openBatch(series: Series): Row[] {
    const { id, openSince } = series;
    return openSince === null ? [] : this.rows.read(RAW, id, openSince, batchEnd(series, openSince));
  }

  private closeBatch(series: Series, nextSince: number | null): void {
    const batch = this.openBatch(series);
    for (const tier of ROLLUPS) {
      for (const [time, rollup] of rollUp(batch, tier.slotMs)) {
        const stored = this.rows.get(tier, series.id, time);
        if (stored) rollup.add(stored);
        this.rows.put(tier, series.id, { time, figures: rollup.figures() });
      }
    }
    series.earliest = Math.min(series.earliest, nextSince ?? Infinity);
    series.latest = Math.max(series.latest, batch.at(-1)?.time ?? 0);
    series.listedAt = nextSince ?? series.listedAt;
    series.openSince = nextSince;
    this.series.save(series);
  }

  prune(time: number): void {
    const open = this.series.all().reduce((first, { openSince }) => Math.min(first, openSince ?? first), time);
    for (const tier of TIERS) this.rows.prune(tier, Math.min(time - tier.keepMs, open));
  }

  /** Forgets one series whose node left long ago. */
  pruneGone(time: number): void {
    const left = ({ listedAt }: Series) => time - listedAt > GONE_KEPT_MS;
    const isRead = (series: Series) =>
      time - series.listedAt <= LONGEST_KEPT_MS + DAY &&
      !this.partsOf(series.cluster, isAlone(series) ? TOTALS : series.node).every(left);
    const gone = this.series.all().find((series) => left(series) && !isRead(series));
    if (!gone) return;
    for (const tier of ROLLUPS) {
      this.rows.remove(tier, gone.id, Math.max(gone.earliest, time - tier.keepMs), Math.min(gone.latest, time));
    }
    this.series.remove(gone);
  }

  read({ cluster, node = TOTALS, maxPoints = DEFAULT_POINTS, ...range }: HistoryRange): HistoryPoints {
    const parts = this.partsOf(cluster, node).map((series) => {
      const isCopy = node === TOTALS && series.node.startsWith(ALONE_REPLICA);
      const shown = (rows: Row[]) => (isCopy ? rows.map(withoutCopied) : rows);
      const open = shown(this.openBatch(series));
      return { ...series, shown, open, latest: Math.max(series.latest, open.at(-1)?.time ?? 0) };
    });
    // A young history is shown in all its detail, however long the range.
    const to = Math.min(range.to, Math.max(...parts.map(({ latest }) => latest)));
    const earliest = Math.min(...parts.map((part) => part.earliest));
    const from = Math.max(range.from, earliest, Math.min(to, this.now) - LONGEST_KEPT_MS);
    if (from > to) return { points: [], stepMs: 0 };
    // The steps at both ends may lie partly outside the range.
    const leastStepMs = (to - from) / (maxPoints - 2);
    const tier = tierFor(this.now - from, leastStepMs);
    const rows = parts
      .flatMap(({ id, earliest, latest, shown }) => {
        // A slot is stored whole, so a part counts from the start of its first slot to the end of its last.
        const first = Math.max(from, earliest - tier.slotMs);
        return shown(this.rows.read(tier, id, first, Math.min(to, latest + tier.slotMs)));
      })
      .sort((a, b) => a.time - b.time);
    if (tier === RAW && rows.length <= maxPoints) {
      const samples = samplePoints(rows);
      if (samples.points.length <= maxPoints) return samples;
    }
    const inRange = ({ time }: Row) =>
      slotOf(tier, time) >= slotOf(tier, from) && slotOf(tier, time) <= slotOf(tier, to);
    if (tier !== RAW) rows.push(...parts.flatMap(({ open }) => open).filter(inRange));
    const unitMs = tier === RAW ? Math.min(pollMsOf(rows[0]?.figures ?? []) || Infinity, RAW.slotMs) : tier.slotMs;
    return rolledUpPoints(rows, unitMs * Math.max(1, Math.ceil(leastStepMs / unitMs)), from);
  }
}
