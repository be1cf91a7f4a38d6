import { setTimeout as sleep } from 'node:timers/promises';
import type { Fleet } from './fleet';
import { Turns } from './turns';
import { WatchClock } from './watch-clock';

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
  private readonly clock = new WatchClock((pauseMs) => {
    for (const { nodes } of this.fleet.clusters) for (const node of nodes) node.afterPause(pauseMs);
  });

  constructor(
    private readonly fleet: Fleet,
    /** `watchedMs` is the round's time by the `WatchClock`. */
    private readonly onRound: (time: number, watchedMs: number) => void,
  ) {}

  /** Starts with a round at once. Call it again when the interval or the fleet has changed. */
  start(pollMs: number): void {
    this.stop();
    this.clock.start();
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
    this.clock.stop();
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private async round(pollMs: number): Promise<void> {
    const [time, began, watchedMs] = [Date.now(), performance.now(), this.clock.now()];
    const turns = new Turns();
    const answered = Promise.all(this.fleet.clusters.map((cluster) => cluster.poll(turns)));
    await turns.last;
    await Promise.race([answered, sleep(Math.min(LONGEST_WAIT_MS, pollMs / 2))]);
    if (!this.timer) return;
    // Replies may be read before the tick that would notice a pause.
    this.clock.now();
    this.onRound(time, watchedMs);
    this.health.rounds++;
    this.health.lastRoundMs = performance.now() - began;
  }
}
