const MOST_TRACKED = 50_000;

/** Allows each key a burst, and then one more for each interval that passes. */
export class Throttle {
  /** When each key's allowance is whole again. */
  private readonly wholeAt = new Map<string, number>();

  constructor(
    private readonly burst: number,
    private readonly intervalMs: number,
  ) {}

  /** How long until `key` may go again; 0 if it may now. */
  waitMs(key: string): number {
    return Math.max(0, (this.wholeAt.get(key) ?? 0) - Date.now() - (this.burst - 1) * this.intervalMs);
  }

  spend(key: string): void {
    const wholeAt = Math.max(Date.now(), this.wholeAt.get(key) ?? 0) + this.intervalMs;
    this.wholeAt.delete(key);
    this.wholeAt.set(key, wholeAt);
    if (this.wholeAt.size > MOST_TRACKED) this.wholeAt.delete(this.wholeAt.keys().next().value as string);
  }

  refund(key: string): void {
    const wholeAt = this.wholeAt.get(key);
    if (wholeAt !== undefined) this.wholeAt.set(key, wholeAt - this.intervalMs);
  }
}
