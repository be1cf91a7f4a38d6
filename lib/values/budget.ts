import { Fault } from '@/lib/model/fault';
import { formatCount } from '@/lib/model/units';

const MAX_VALUES = 500_000;
const MAX_DEPTH = 200;
export const MAX_DECODE_MS = 500;
const CLOCK_EVERY = 4096;

/** The bytes are not in this format. The reason never quotes them. */
export const undecodable = (reason: string): Fault => new Fault('bad-reply', reason);

/** Processor time, so that a value decodes the same on a busy machine as on an idle one. */
export function workedMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The caps on decoding one cached value, shared by all its layers. Past one, decoding ends with `too-large`. */
export class Budget {
  private values = 0;
  private depth = 0;
  private readonly deadline = workedMs() + MAX_DECODE_MS;

  /** Call it for each value made, or each instruction run. */
  spend(): void {
    if (++this.values > MAX_VALUES) throw new Fault('too-large', `It holds over ${formatCount(MAX_VALUES)} values.`);
    if (this.values % CLOCK_EVERY === 0 && workedMs() > this.deadline) {
      throw new Fault('too-large', `Decoding it takes over ${MAX_DECODE_MS} ms.`);
    }
  }

  /** Spends one value and reads it one level down. */
  nested<Result>(read: () => Result): Result {
    this.spend();
    if (this.depth >= MAX_DEPTH) throw new Fault('too-large', `It is nested over ${MAX_DEPTH} levels deep.`);
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }
}
