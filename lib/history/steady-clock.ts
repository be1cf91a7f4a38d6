import { DAY, HOUR } from './tiers';

/** A clock that leaps ahead makes everything look expired, so nothing is removed until it has kept that time a while. */
export class SteadyClock {
  private time: number | null = null;
  private steadySince = 0;
  private leapt = false;

  /** `lastKnown` is the last time that an earlier run saw, or 0. */
  tick(time: number, lastKnown = 0): void {
    const leapt = time - (this.time ?? (lastKnown || time)) > DAY;
    if (leapt || this.time === null || time < this.steadySince) this.steadySince = time;
    this.time = time;
    this.leapt = leapt || (this.leapt && !this.settled);
  }

  /** It has run for an hour since the start or the last leap. */
  get settled(): boolean {
    return this.time !== null && this.time - this.steadySince >= HOUR;
  }

  get trusted(): boolean {
    return this.time !== null && !this.leapt;
  }
}
