import { countFitting, Pace } from '@/lib/engines/pace';
import type { Turns } from '@/lib/engines/turns';
import { isFault } from '@/lib/model/fault';
import type { Figure } from '@/lib/model/metrics';

const BATCH_KEYS = 200;
/** Stands for the size of an item until one has been seen, on a server that tells none beforehand. */
const GUESSED_BYTES = 64 * 1024;
const REQUEST_BYTES = 100;

/** Sends one read, and calls `counted` as soon as the head of its reply has been added to the own traffic. */
type Send<T> = (counted: () => void) => Promise<T>;

interface Waiting {
  bytes: Figure;
  /** Gives the bytes that it moved. */
  run: Send<number>;
  fail(error: unknown): void;
}

/**
 * Sends reads of values, which have a socket of their own, in batches that the link moves quickly. A poll waits only
 * until the server has counted a batch, so it subtracts them exactly and never waits for a large value to arrive.
 */
export class ValueLane {
  private readonly pace = new Pace();
  private readonly waiting: Waiting[] = [];
  private usualBytes = GUESSED_BYTES;
  private running = false;

  constructor(private readonly turns: Turns) {}

  read<T extends { length: Figure } | null>(bytes: Figure, send: Send<T>): Promise<T> {
    return new Promise<T>((resolve, fail) => {
      const run: Send<number> = async (counted) => {
        const item = await send(counted);
        resolve(item);
        return item?.length ?? 0;
      };
      this.waiting.push({ bytes, run, fail });
      if (!this.running) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.running = true;
    while (this.waiting.length > 0) await this.turns.take((pass) => this.sendBatch(pass));
    this.running = false;
  }

  private async sendBatch(pass: () => void): Promise<void> {
    const bytesOf = ({ bytes }: Waiting) => (bytes ?? this.usualBytes) + REQUEST_BYTES;
    const batch = this.waiting.splice(0, countFitting(this.waiting, 0, bytesOf, this.pace.bytes, BATCH_KEYS));
    let uncounted = batch.length;
    const sentAt = performance.now();
    const sizes = await Promise.all(
      batch.map(({ run, fail }) =>
        run(() => --uncounted === 0 && pass()).catch((error: unknown) => {
          fail(error);
          // Or each batch behind it would wait out a timeout of its own.
          if (isFault(error, 'timeout')) for (const next of this.waiting.splice(0)) next.fail(error);
          return 0;
        }),
      ),
    );
    const moved = sizes.reduce((sum, size) => sum + size + REQUEST_BYTES, 0);
    this.usualBytes = Math.max(moved / batch.length, this.usualBytes / 2);
    this.pace.note(moved, performance.now() - sentAt);
  }
}
