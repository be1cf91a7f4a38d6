import type { CurveGap, CurveReport } from '@/lib/model/curve';

export const gapLabels: Record<CurveGap['cause'], string> = {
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
  cause: CurveGap['cause'] | null;
}

export function sizesOf({ points, gaps }: CurveReport, todayBytes: number): Size[] {
  return [
    ...(points ?? []).map((point) => ({ ...point, cause: null })),
    ...gaps.map(({ limitBytes, cause }) => ({ limitBytes, cause, hitRatio: null })),
  ]
    .map((size) => ({ ...size, step: Math.log2(size.limitBytes / todayBytes) }))
    .sort((a, b) => a.step - b.step);
}

/** Each run of unsupported sizes, reaching to the supported ones on either side. */
export function greyRanges(sizes: Size[]): { from: number; to: number; label: string }[] {
  const ranges: ReturnType<typeof greyRanges> = [];
  sizes.forEach(({ cause, step }, at) => {
    if (!cause) return;
    const [before, last] = [sizes[at - 1], ranges.at(-1)];
    const to = sizes[at + 1]?.step ?? step;
    if (last && before?.cause === cause) last.to = to;
    else ranges.push({ from: before && !before.cause ? before.step : step, to, label: gapLabels[cause] });
  });
  return ranges;
}
