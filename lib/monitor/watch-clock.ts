const TICK_MS = 250;
const SHORTEST_PAUSE_MS = 1000;

/**
 * Time during which Cachescope was there to look. It stands still while the process is stopped or starved and while
 * the machine sleeps, and setting the date does not move it.
 */
export class WatchClock {
  private watchedMs = 0;
  private last = { steady: performance.now(), wall: Date.now() };
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly afterPause: (leastMs: number) => void) {}

  /** The ticks are what tells a pause from a long poll interval. */
  start(): void {
    this.timer ??= setInterval(() => this.now(), TICK_MS).unref();
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  now(): number {
    const before = this.last;
    this.last = { steady: performance.now(), wall: Date.now() };
    const elapsed = this.last.steady - before.steady;
    // On most systems only the wall clock counts a sleep.
    const gapMs = Math.max(elapsed, this.last.wall - before.wall);
    const paused = gapMs >= SHORTEST_PAUSE_MS;
    this.watchedMs += paused ? Math.min(elapsed, TICK_MS) : elapsed;
    if (paused) this.afterPause(gapMs - TICK_MS);
    return this.watchedMs;
  }
}
