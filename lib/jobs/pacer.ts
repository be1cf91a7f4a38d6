import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 8;

/** Await the returned function often in a long computation: it lets polls and requests run every few milliseconds. */
export function pacer(): () => Promise<void> {
  let since = performance.now();
  return async () => {
    if (performance.now() - since < SLICE_MS) return;
    await nextTurn();
    since = performance.now();
  };
}
