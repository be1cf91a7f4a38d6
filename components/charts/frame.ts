import type { Span } from '@/lib/client/timeline';

/** A plot's box in pixels, and what its edges stand for. */
export interface Frame extends Span {
  x: number;
  y: number;
  width: number;
  height: number;
  /** The value at the top edge. */
  top: number;
}

export const xOf = ({ x, width, from, to }: Frame, time: number): number =>
  x + Math.min(1, Math.max(0, (time - from) / (to - from))) * width;

export const yOf = ({ y, height, top }: Frame, value: number): number => y + (1 - value / top) * height;
