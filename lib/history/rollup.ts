import { type HistoryPoint, Peaks, peakNames } from '@/lib/model/history';
import {
  type Figure,
  hitRatioOf,
  type MetricName,
  type Metrics,
  metricNames,
  unknownMetrics,
} from '@/lib/model/metrics';

/** What a row holds. A raw sample ends after the means. Stored rows are matched to these by name. */
export const COLUMNS = [
  'pollMs',
  'coveredMs',
  ...metricNames.map((name) => `mean:${name}`),
  ...peakNames.map((name) => `peak:${name}`),
  // The part of `coveredMs` in which the figure was unknown: nearly always 0 for all, and then left off.
  ...metricNames.map((name) => `unknownMs:${name}`),
];

/** In the order of `COLUMNS`. NaN is unknown. */
export type Figures = readonly number[];
export interface Row {
  time: number;
  figures: Figures;
}

const MEANS = 2;
const PEAKS = MEANS + metricNames.length;
const UNKNOWN_MS = PEAKS + peakNames.length;
const MEAN_OF_PEAK = peakNames.map((name) => MEANS + metricNames.indexOf(name));
const HIT_RATIO = metricNames.indexOf('hitRatio');
const LOWEST = peakNames.indexOf('hitRatio');
const NO_PEAKS = Peaks.parse(unknownMetrics);

const at = (figures: Figures, column: number) => figures[column] ?? Number.NaN;
const figureOf = (value: number): Figure => (Number.isNaN(value) ? null : value);
/** Drops the digits that storing in 32 bits made up. */
const rounded = (value: number) => figureOf(Math.abs(value) >= 1e6 ? Math.round(value) : Number(value.toPrecision(7)));

export const pollMsOf = (figures: Figures): number => at(figures, 0) || 0;

/** Gives a row as if these metrics had never been known. */
export function withoutMetrics(names: MetricName[]): (row: Row) => Row {
  const isLeftOut = COLUMNS.map((column) => names.some((name) => column.endsWith(`:${name}`)));
  return ({ time, figures }) => ({
    time,
    figures: figures.map((figure, column) => (isLeftOut[column] ? Number.NaN : figure)),
  });
}

export const sampleOf = (metrics: Metrics, pollMs: number): Figures => [
  pollMs,
  pollMs,
  ...metricNames.map((name) => metrics[name] ?? Number.NaN),
];

/** A step that was rolled up elsewhere, from samples `pollMs` apart. */
export const stepOf = (means: Partial<Metrics>, peaks: Partial<Peaks>, pollMs: number): Figures => [
  ...sampleOf({ ...unknownMetrics, ...means }, pollMs),
  ...peakNames.map((name) => peaks[name] ?? Number.NaN),
];

export function samplePoint({ time, figures }: Row): HistoryPoint {
  const point = { ...unknownMetrics, time };
  for (const [index, name] of metricNames.entries()) point[name] = rounded(at(figures, MEANS + index));
  return point;
}

/** Samples or smaller rollups as one. Each counts by the time for which its figure was known. */
export class Rollup {
  pollMs = 0;
  private coveredMs = 0;
  private readonly sums = metricNames.map(() => 0);
  private readonly knownMs = metricNames.map(() => 0);
  private readonly peaks = peakNames.map(() => Number.NaN);

  add(figures: Figures): this {
    const { sums, knownMs, peaks } = this;
    const coveredMs = at(figures, 1);
    this.pollMs = Math.max(this.pollMs, pollMsOf(figures));
    this.coveredMs += coveredMs;
    for (let index = 0; index < sums.length; index++) {
      const mean = at(figures, MEANS + index);
      if (Number.isNaN(mean)) continue;
      const weight = coveredMs - (figures[UNKNOWN_MS + index] || 0);
      sums[index] = at(sums, index) + mean * weight;
      knownMs[index] = at(knownMs, index) + weight;
    }
    for (let index = 0; index < peaks.length; index++) {
      const stored = at(figures, PEAKS + index);
      const peak = Number.isNaN(stored) ? at(figures, at(MEAN_OF_PEAK, index)) : stored;
      const held = at(peaks, index);
      if (Number.isNaN(held) || (index === LOWEST ? peak < held : peak > held)) peaks[index] = peak;
    }
    return this;
  }

  figures(): Figures {
    // `point` works the hit ratio out from hits and misses, so its mean would only take room.
    const kept = this.knownMs.with(HIT_RATIO, 0);
    const means = this.sums.map((sum, index) => (at(kept, index) > 0 ? sum / at(kept, index) : Number.NaN));
    const unknownMs = kept.map((knownMs) => (knownMs > 0 ? this.coveredMs - knownMs : 0));
    return [this.pollMs, this.coveredMs, ...means, ...this.peaks, ...(unknownMs.some(Boolean) ? unknownMs : [])];
  }

  point(time: number): HistoryPoint {
    const point = { ...unknownMetrics, time };
    if (!this.knownMs.some(Boolean)) return point;
    const peaks = { ...NO_PEAKS };
    for (const [index, name] of metricNames.entries()) {
      point[name] = rounded(at(this.sums, index) / at(this.knownMs, index));
    }
    for (const [index, name] of peakNames.entries()) peaks[name] = rounded(at(this.peaks, index));
    // A busy second weighs more than a quiet one.
    return { ...point, hitRatio: hitRatioOf(point.hitsPerSec, point.missesPerSec), peaks };
  }
}

/** One rollup for each step that has rows, by the step's start. */
export function rollUp(rows: Row[], stepMs: number): Map<number, Rollup> {
  const steps = new Map<number, Rollup>();
  for (const { time, figures } of rows) {
    const start = Math.floor(time / stepMs) * stepMs;
    steps.set(start, (steps.get(start) ?? new Rollup()).add(figures));
  }
  return steps;
}
