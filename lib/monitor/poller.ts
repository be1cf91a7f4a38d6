import { setTimeout as sleep } from 'node:timers/promises';
import type { Fleet } from './fleet';

/** A reply slower than this joins the next round instead of holding up this one. */
const LONGEST_WAIT_MS = 250;

/** Polls every node at once, each round, and reports the round. */
export class Poller {
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly fleet: Fleet,
    private readonly onRound: (time: number) => void,
  ) {}

  /** Starts with a round at once. Call it again when the interval or the fleet has changed. */
  start(pollMs: number): void {
    this.stop();
    this.timer = setInterval(() => this.round(pollMs), pollMs);
    void this.round(pollMs);
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private async round(pollMs: number): Promise<void> {
    const time = Date.now();
    const answered = Promise.all(this.fleet.clusters.map((cluster) => cluster.poll()));
    await Promise.race([answered, sleep(Math.min(LONGEST_WAIT_MS, pollMs / 2))]);
    if (this.timer) this.onRound(time);
  }
}
