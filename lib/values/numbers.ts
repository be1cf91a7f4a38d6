import type { Scalar } from './value';

/** The fewest digits that mean the same 32-bit float: 0.1, not 0.10000000149011612. */
export function shortened(float: number): number {
  for (let digits = 1; digits <= 9 && float !== 0; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return short;
  }
  return float;
}

/** Nothing for a time that is out of a Date's range. */
export function timeAt(milliseconds: number): Scalar | undefined {
  const date = new Date(milliseconds);
  if (Number.isNaN(date.getTime())) return undefined;
  return { kind: 'name', type: 'date', text: date.toISOString().replace('.000', '') };
}
