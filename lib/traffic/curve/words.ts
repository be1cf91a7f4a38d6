import { MAX_CAPTURE_SEC } from '@/lib/model/capture';
import type { CurveGap, CurvePoint } from '@/lib/model/curve';
import type { Figure } from '@/lib/model/metrics';
import { formatBytes, formatDuration, formatPercent } from '@/lib/model/units';

/** A smaller change is within the method's error. */
const NOTICEABLE = 0.01;
/** Where misses are rare, a change of this share of them counts too. */
const NOTICEABLE_OF_MISSES = 0.25;

interface Findings {
  points: CurvePoint[];
  gaps: CurveGap[];
  limitBytes: number;
  measuredHitRatio: Figure;
  /** The simulation's hit ratio at today's size, even where it is too far off to be a point. */
  modelled: Figure;
  lostShare: Figure;
  /** The share of the reads that were really other commands. */
  falseShare: number;
  /** No node needed to evict. */
  fits: boolean;
}

const percent = (ratio: number) => (ratio > 0.99 ? formatPercent(ratio) : `${Math.round(ratio * 100)}%`);

/** Rounded up to one digit of its unit: it is an extrapolation. */
function roughly(seconds: number): string {
  const unit = [86_400, 3600, 60].find((size) => seconds >= size) ?? 1;
  const step = unit * 10 ** Math.floor(Math.log10(Math.max(1, seconds / unit)));
  return formatDuration(Math.ceil(seconds / step) * step);
}

function reasonFor(cause: CurveGap['cause'], { gaps, lostShare, modelled, measuredHitRatio }: Findings): string {
  if (cause === 'lossy') {
    return `The servers dropped ${formatPercent(lostShare)} of the events. Capture again when traffic is lighter, or raise memcached's -o watcher_logbuf_size.`;
  }
  if (cause === 'mismatch') {
    return `At today's size the simulation gives ${formatPercent(modelled)}, but ${formatPercent(measuredHitRatio)} was measured. The cache may still be warming up, or its pages may sit in the wrong slab classes.`;
  }
  const own = gaps.filter((gap) => gap.cause === cause);
  const ends = [...new Set([own[0], own.at(-1)])].filter((gap) => gap !== undefined);
  if (cause === 'sample') return 'At the sizes marked as uncertain, too few of the sampled keys decide the outcome.';
  if (measuredHitRatio === null) return 'The capture saw no reads.';
  const needs = ends.flatMap(({ limitBytes, neededSec }) =>
    neededSec === null ? [] : `about ${roughly(neededSec)} for ${formatBytes(limitBytes)}`,
  );
  const advice = needs.length > 0 ? ` At this rate it would take ${needs.join(', and ')}.` : '';
  const tooLong = ends.some((gap) => (gap.neededSec ?? 0) > MAX_CAPTURE_SEC);
  const limit = tooLong ? ` A capture lasts at most ${formatDuration(MAX_CAPTURE_SEC)}.` : '';
  return `A capture must see enough traffic to fill the memory in question.${advice}${limit}`;
}

const verdicts: Record<CurveGap['cause'], string> = {
  short: 'The capture was too short',
  lossy: 'The capture lost too many events',
  sample: 'The sample of keys was too small',
  mismatch: 'The simulation is too far from this cache',
};

function summaryOf({ points, gaps, limitBytes, fits }: Findings): string {
  const at = (factor: number) => points.find((point) => point.limitBytes === Math.round(limitBytes * factor))?.hitRatio;
  const [half, today, double] = [at(0.5), at(1), at(2)];
  const halving = half === undefined ? '' : ` Halving it gives ${percent(half)}.`;
  if (today === undefined || double === undefined) {
    const cause = gaps.find((gap) => gap.limitBytes === limitBytes * 2)?.cause ?? gaps[0]?.cause ?? 'short';
    return `${verdicts[cause]} to say what doubling memory would do.${halving}`;
  }
  if (fits) return `Everything fits, so more memory would leave the hit ratio at ${percent(today)}.${halving}`;
  const show = percent(today) === percent(double) ? formatPercent : percent;
  const noticeable = Math.min(NOTICEABLE, NOTICEABLE_OF_MISSES * (1 - today));
  if (Math.abs(double - today) < noticeable || show(today) === show(double)) {
    return `Doubling memory leaves the hit ratio at about ${percent(today)}.${halving}`;
  }
  return `Doubling memory takes the hit ratio from ${show(today)} to ${show(double)}.${halving}`;
}

export function inWords(findings: Findings): { summary: string; notes: string[] } {
  const notes = [...new Set(findings.gaps.map((gap) => gap.cause))].map((cause) => reasonFor(cause, findings));
  if (findings.fits && findings.points.length > 0) {
    notes.push('Nothing was evicted during the capture. A cache that is still filling may need more later.');
  }
  if (findings.falseShare > NOTICEABLE && findings.points.length > 0) {
    notes.push(
      `${formatPercent(findings.falseShare)} of the reads were deletes, touches or increments, which this server logs alike. The prediction may be high by about as much.`,
    );
  }
  if (findings.lostShare === null) notes.push('The servers did not say whether they dropped events.');
  return { summary: summaryOf(findings), notes };
}
