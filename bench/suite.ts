/** One line of the report. */
export interface Figure {
  name: string;
  /** null where this system cannot measure it. */
  value: number | null;
  unit: string;
  /** The most that it may be. A figure without one is only reported. */
  limit?: number;
  note?: string;
}

export interface Bench {
  /** The value of `--NAME N` on the command line. */
  option(name: string, fallback: number): number;
  /** The value of `--NAME TEXT`, if given. */
  text(name: string): string | undefined;
  /** Runs when the suite ends, last first. */
  defer(cleanUp: () => Promise<unknown>): void;
  report(figure: Figure): void;
}

/** What each file in `suites/` exports as `run`. */
export type Suite = (bench: Bench) => Promise<void>;

export function percentile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))] ?? Number.NaN;
}

export const median = (values: number[]): number => percentile(values, 0.5);

/** A fast answer counts only if it is the right one. */
export function expectSame(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`${what}: expected ${expected}, got ${actual}`);
}

/** Times by name, over rounds that take the baseline and the product in turn. */
export class Timings {
  private readonly taken = new Map<string, number[]>();

  add(name: string, ms: number): void {
    this.taken.set(name, [...(this.taken.get(name) ?? []), ms]);
  }

  async time<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    const start = performance.now();
    const result = await work();
    this.add(name, performance.now() - start);
    return result;
  }

  median(name: string): number {
    return median(this.taken.get(name) ?? []);
  }

  ratio(name: string, baseline: string, limit?: number): Figure {
    const [ms, baseMs] = [this.median(name), this.median(baseline)];
    return { name, value: ms / baseMs, unit: '×', limit, note: `${ms.toFixed(0)} ms against ${baseMs.toFixed(0)} ms` };
  }
}
