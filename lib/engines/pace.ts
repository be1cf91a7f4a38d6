const FIRST_BYTES = 64 * 1024;
const LEAST_BYTES = 16 * 1024;
const MOST_BYTES = 4 * 2 ** 20;
const BATCH_MS = 100;

/** Learns how many bytes a link moves in a tenth of a second, which is as long as a poll should wait behind a batch. */
export class Pace {
  bytes = FIRST_BYTES;
  private roundTripMs = Infinity;

  note(movedBytes: number, tookMs: number): void {
    // Distance costs a small batch as much as a large one, so it is no reason to shrink them.
    this.roundTripMs = Math.min(this.roundTripMs, tookMs);
    const movingMs = tookMs - this.roundTripMs;
    const fitting = (movedBytes * BATCH_MS) / Math.max(1, movingMs);
    // A small batch that was quick says nothing of a large one.
    if (movingMs <= BATCH_MS && movedBytes < this.bytes / 2) return;
    this.bytes = Math.floor(Math.max(LEAST_BYTES, Math.min(fitting, this.bytes * 2, MOST_BYTES)));
  }
}

/** How many of the items from `start` fit in `bytes` and `most`. Never none: one that is larger goes alone. */
export function countFitting<T>(items: T[], start: number, bytesOf: (item: T) => number, bytes: number, most: number) {
  let [count, left] = [0, bytes];
  for (const item of items.slice(start, start + most)) {
    left -= bytesOf(item);
    if (left < 0) break;
    count++;
  }
  return Math.max(1, count);
}
