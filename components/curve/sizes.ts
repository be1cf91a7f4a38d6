import type { CensusCurve, CensusCurvePoint } from '@/lib/model/census-curve';
import type { CurveGap, CurvePoint, CurveReport } from '@/lib/model/curve';

const gapLabels: Record<CurveGap['cause'], string> = {
  short: 'Capture too short',
  lossy: 'Events lost',
  sample: 'Uncertain',
  mismatch: 'Simulation does not match',
};

export interface Size {
  limitBytes: number;
  /** Doublings from today's limit: -2 to 2. */
  step: number;
  hitRatio: number | null;
  /** In a few words, why it has no hit ratio. */
  gap: string | null;
  gains?: CensusCurvePoint['gains'];
}

function inOrder(points: CurvePoint[] | null, gaps: Pick<Size, 'limitBytes' | 'gap'>[], todayBytes: number): Size[] {
  return [
    ...(points ?? []).map((point) => ({ ...point, gap: null })),
    ...gaps.map((gap) => ({ ...gap, hitRatio: null })),
  ]
    .map((size) => ({ ...size, step: Math.log2(size.limitBytes / todayBytes) }))
    .sort((a, b) => a.step - b.step);
}

export const capturedSizes = ({ points, gaps }: CurveReport, todayBytes: number): Size[] =>
  inOrder(
    points,
    gaps.map(({ limitBytes, cause }) => ({ limitBytes, gap: gapLabels[cause] })),
    todayBytes,
  );

export const censusSizes = ({ points, withheld }: CensusCurve, todayBytes: number): Size[] =>
  inOrder(
    points,
    withheld.map(({ limitBytes, learning }) => ({ limitBytes, gap: learning ? 'Still learning' : 'Withheld' })),
    todayBytes,
  );

const names = new Map([
  [-2, 'A quarter'],
  [-1, 'Half'],
  [0, 'Today'],
  [1, 'Double'],
  [2, 'Four times'],
]);

/** Of a whole number of doublings, give or take the rounding of a limit to bytes. */
export const nameOfStep = (step: number): string | undefined => names.get(Math.round(step * 1000) / 1000);

/** Each run of unsupported sizes, reaching to the supported ones on either side. */
export function greyRanges(sizes: Size[]): { from: number; to: number; label: string }[] {
  const ranges: ReturnType<typeof greyRanges> = [];
  sizes.forEach(({ gap, step }, at) => {
    if (!gap) return;
    const [before, last] = [sizes[at - 1], ranges.at(-1)];
    const to = sizes[at + 1]?.step ?? step;
    if (last && before?.gap === gap) last.to = to;
    else ranges.push({ from: before && !before.gap ? before.step : step, to, label: gap });
  });
  return ranges;
}
