import { setTimeout as sleep } from 'node:timers/promises';
import type { Fleet } from './fleet';
import { Turns } from './turns';

/** A reply slower than this joins the next round instead of holding up this one. */
const LONGEST_WAIT_MS = 250;

export interface PollerHealth {
  /** Rounds reported since the start. */
  rounds: number;
  /** Rounds that never began because the process was busy. A node that does not answer is not counted here. */
  missedPolls: number;
  /** From the last round's first command until it had been published and stored. */
  lastRoundMs: number | null;
}

/** Polls every node at once, each round, and reports the round. */
export class Poller {
  readonly health: PollerHealth = { rounds: 0, missedPolls: 0, lastRoundMs: null };
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly fleet: Fleet,
    private readonly onRound: (time: number) => void,
  ) {}

  /** Starts with a round at once. Call it again when the interval or the fleet has changed. */
  start(pollMs: number): void {
    this.stop();
    let previous = performance.now();
    this.timer = setInterval(() => {
      const now = performance.now();
      this.health.missedPolls += Math.max(0, Math.floor((now - previous) / pollMs) - 1);
      previous = now;
      void this.round(pollMs);
    }, pollMs);
    void this.round(pollMs);
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private async round(pollMs: number): Promise<void> {
    const [time, began] = [Date.now(), performance.now()];
    const turns = new Turns();
    const answered = Promise.all(this.fleet.clusters.map((cluster) => cluster.poll(turns)));
    await turns.last;
    await Promise.race([answered, sleep(Math.min(LONGEST_WAIT_MS, pollMs / 2))]);
    if (!this.timer) return;
    this.onRound(time);
    this.health.rounds++;
    this.health.lastRoundMs = performance.now() - began;
  }
}
