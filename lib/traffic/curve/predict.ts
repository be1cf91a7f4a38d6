import type { CurveGap, CurvePoint, CurveReport } from '@/lib/model/curve';
import type { Figure } from '@/lib/model/metrics';
import type { NodeShape } from './node-shape';
import { type Replay, replay } from './replay';
import { readStories } from './stories';
import type { Trace } from './trace';
import { inWords } from './words';

const FACTORS = [0.25, 0.375, 0.5, 0.75, 1, 1.5, 2, 3, 4];
const WARM_UP_SHARE = 2 / 3;
const MIN_READS = 300;
const MAX_LOST_SHARE = 0.02;
/**
 * The most that unknown outcomes or sampling may each put in doubt. Memory is bought to save misses, and at a high hit
 * ratio a small share of the reads is all of them, so both bounds hold.
 */
const MAX_DOUBT = { ofReads: 0.02, ofMisses: 0.1 };
const MAX_MISMATCH = { ofReads: 0.05, ofMisses: 0.25 };
/** A difference of this many reads is chance, however few the misses. */
const CHANCE_READS = 5;
/** A scaled-down cache that holds fewer items than this says more about chance than about the real one. */
const MIN_SAMPLED_ITEMS = 150;

export interface CaptureEnd {
  dropped: Figure;
  /** Deletes, touches and increments that the log showed as reads. */
  falseReads?: Figure;
  seconds: number;
}

/** New keys come ever more slowly, about as a power of time. A cache settles in twice the time it takes to fill. */
function secondsToSettle({ filled: [halfway, atEnd] }: Replay, seconds: number): Figure {
  if (atEnd === 0) return null;
  const power = Math.min(1, Math.max(0.3, Math.log2(atEnd / halfway)));
  return (2 * seconds * (1 / atEnd) ** (1 / power)) / WARM_UP_SHARE;
}

function scoredPart({ total, length, columns }: Trace) {
  const found = columns.readsBefore.subarray(0, length).findIndex((reads) => reads >= total.reads * WARM_UP_SHARE);
  // Repeated hits leave no rows, so there may be none that late.
  const firstScoredRow = found < 0 ? Math.max(0, length - 1) : found;
  return {
    firstScoredRow,
    reads: total.reads - (columns.readsBefore[firstScoredRow] as number),
    misses: total.misses - (columns.missesBefore[firstScoredRow] as number),
  };
}

export async function predict(trace: Trace, shapes: NodeShape[], end: CaptureEnd): Promise<CurveReport> {
  const { dropped, seconds } = end;
  const todayBytes = shapes.reduce((sum, shape) => sum + shape.limitBytes, 0);
  const { firstScoredRow, reads, misses } = scoredPart(trace);
  const measuredHitRatio = reads > 0 ? 1 - misses / reads : null;
  const lostShare = dropped && dropped / (dropped + trace.total.events);
  const falseShare = (end.falseReads ?? 0) / (trace.total.reads || 1);
  await trace.sort();
  const stories = await readStories(trace, shapes);
  const fits = shapes.every((shape) => shape.fitsInBytes !== null);
  const readsWithin = (bound: typeof MAX_DOUBT, missed: number) =>
    Math.min(bound.ofReads * reads, bound.ofMisses * missed);

  async function outcomeAt(factor: number): Promise<CurvePoint | CurveGap> {
    const limitBytes = Math.round(todayBytes * factor);
    const gap = (cause: CurveGap['cause'], needed: Figure = null) => ({
      limitBytes,
      cause,
      neededSec: needed && Math.ceil(needed),
    });
    if ((lostShare ?? 0) > MAX_LOST_SHARE) return gap('lossy');
    if (reads < MIN_READS) return gap('short', reads > 0 ? (seconds * MIN_READS) / reads : null);
    const played = await replay({ trace, stories, shapes, firstScoredRow }, factor);
    const maxDoubt = readsWithin(MAX_DOUBT, misses + Math.max(0, played.extraMisses));
    if (played.unknown > maxDoubt) return gap('short', secondsToSettle(played, seconds));
    const fewItems = trace.share < 1 && played.held !== null && played.held < MIN_SAMPLED_ITEMS;
    if (2 * played.error > maxDoubt || fewItems) return gap('sample');
    return { limitBytes, hitRatio: Math.min(1, Math.max(0, 1 - (misses + played.extraMisses) / reads)) };
  }

  const outcomes: (CurvePoint | CurveGap)[] = [];
  for (const factor of FACTORS) outcomes.push(await outcomeAt(factor));

  const today = outcomes[FACTORS.indexOf(1)];
  const modelled = today && 'hitRatio' in today ? today.hitRatio : null;
  const readsApart = modelled === null ? 0 : Math.abs((1 - modelled) * reads - misses);
  const mismatch = readsApart > Math.max(CHANCE_READS, readsWithin(MAX_MISMATCH, misses));
  const points = mismatch ? [] : outcomes.filter((outcome) => 'hitRatio' in outcome);
  const gaps: CurveGap[] = mismatch
    ? outcomes.map(({ limitBytes }) => ({ limitBytes, cause: 'mismatch', neededSec: null }))
    : outcomes.filter((outcome) => 'cause' in outcome);

  const figures = { gaps, limitBytes: todayBytes, measuredHitRatio, reads, sampledShare: trace.share };
  return {
    ...inWords({ ...figures, points, modelled, lostShare, falseShare, fits }),
    ...figures,
    points: points.length > 0 ? points : null,
  };
}
