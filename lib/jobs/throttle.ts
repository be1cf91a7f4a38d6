import { setTimeout as sleep } from 'node:timers/promises';

/** Await the returned function before each batch. Callers share the rate, and time left unused is not saved up. */
export function throttle(perSec: number | undefined, signal: AbortSignal): (count: number) => Promise<void> {
  let freeAt = 0;
  return async (count) => {
    signal.throwIfAborted();
    if (perSec === undefined) return;
    const now = performance.now();
    const turnAt = Math.max(now, freeAt);
    freeAt = turnAt + (count * 1000) / perSec;
    if (turnAt > now) await sleep(turnAt - now, undefined, { signal });
  };
}
