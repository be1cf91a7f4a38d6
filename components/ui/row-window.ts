/**
 * Browsers cap an element's height (Firefox at about 17 million pixels), so a long list scrolls through a bounded
 * number of slots, and slot n shows row n + shift. Dragging the scrollbar spreads the shift over the whole list;
 * the wheel and the arrow keys leave it alone, so that they pass every row.
 */
export const MAX_SLOTS = 100_000;

/** This many slots at each end show the true ends of the list. */
const END_SLOTS = 2000;
/** The wheel and Page Down move by less than this; one pixel of scrollbar moves by more. */
const JUMP_SLOTS = 60;

export interface RowWindow {
  /** The first slot in view. */
  slot: number;
  shift: number;
}

function shiftAt(position: number, length: number, rows: number): number {
  const along = Math.min(1, Math.max(0, (position - END_SLOTS) / (length - 2 * END_SLOTS)));
  return Math.round(along * (rows - MAX_SLOTS));
}

/** The window after a scroll to `slot`. If its slot differs from that one, the caller scrolls there. */
export function moveWindow(from: RowWindow, slot: number, rows: number): RowWindow {
  if (rows <= MAX_SLOTS) return { slot, shift: 0 };
  if (Math.abs(slot - from.slot) > JUMP_SLOTS) return { slot, shift: shiftAt(slot, MAX_SLOTS, rows) };
  const shift = Math.min(from.shift, rows - MAX_SLOTS);
  const runsOutAbove = slot < END_SLOTS / 2 && shift > 0;
  const runsOutBelow = slot > MAX_SLOTS - END_SLOTS / 2 && shift < rows - MAX_SLOTS;
  if (!runsOutAbove && !runsOutBelow) return { slot, shift };
  const row = slot + shift;
  const settled = shiftAt(row, rows, rows);
  return { slot: row - settled, shift: settled };
}
