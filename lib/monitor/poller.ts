import { setTimeout as sleep } from 'node:timers/promises';
import type { Fleet } from './fleet';

/** A reply slower than this joins the next round instead of holding up this one. */
const LONGEST_WAIT_MS = 250;

/** Polls every node at once, each round, and reports the round. Returns the way to stop. */
export function startPolling(fleet: Fleet, pollMs: number, onRound: (time: number) => void): () => void {
  let stopped = false;
  const round = async () => {
    const time = Date.now();
    const expected = fleet.clusters
      .flatMap(({ nodes }) => nodes)
      .flatMap((node) => {
        const wasDown = node.status === 'down';
        const poll = node.poll();
        return wasDown ? [] : [poll];
      });
    await Promise.race([Promise.all(expected), sleep(Math.min(LONGEST_WAIT_MS, pollMs / 2))]);
    if (!stopped) onRound(time);
  };
  const timer = setInterval(round, pollMs);
  void round();
  return () => {
    stopped = true;
    clearInterval(timer);
  };
}
