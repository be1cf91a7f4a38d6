import { expect, test } from 'vitest';
import { MonitorLag } from './monitor-lag';

/** The server writes a line of 100 kB every 10 ms; gives the estimate at each of 20 lines. */
function estimates(arrivalOf) {
  const lag = new MonitorLag();
  return Array.from({ length: 20 }, (_, line) => {
    lag.note(100_000, 1e12 + line * 10, arrivalOf(line));
    return lag.backlogBytes;
  });
}

test('behind a link of a tenth of the rate, the estimate is near what has not arrived', () => {
  const unread = 19 * 9 * 100_000;
  expect(estimates((line) => line * 100).at(-1) / unread).toBeCloseTo(1, 1);
});

test('a pause of the reader, who then catches up, is no backlog', () => {
  expect(Math.max(...estimates((line) => (line ? 2000 + line * 9 : 0)))).toBe(0);
});
