import type { EvictionSource } from '@/lib/engines/eviction-source';
import { isFault, problemOf } from '@/lib/model/fault';
import { VictimTally } from './victim-tally';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;
const SWITCHED_OFF_RETRY_MS = 10_000;

/** A node's one watcher. Once open it stays open, since closing a busy one can crash an older memcached. */
export class VictimWatch {
  readonly tally = new VictimTally();
  /** Why a sample would be empty now. */
  whyNone = 'The watch on evictions has only just begun.';
  switchedOff = false;
  private readonly closing = new AbortController();
  private running = false;
  private failures = 0;
  private retryAt = 0;

  constructor(private readonly source: Pick<EvictionSource, 'watchEvictions'>) {}

  /** Does nothing while it is open or backing off. */
  open(): void {
    if (this.running || performance.now() < this.retryAt) return;
    this.running = true;
    void this.run();
  }

  /** The server has changed, so its last refusal says nothing. */
  forgetRefusal(): void {
    this.failures = 0;
    this.retryAt = 0;
  }

  close(): void {
    this.closing.abort();
  }

  private async run(): Promise<void> {
    const startedAt = performance.now();
    const listener = {
      opened: () => {
        this.switchedOff = false;
        this.whyNone = 'Cachescope is listening, but the server named no victim in this window.';
      },
      wants: () => this.tally.wants(),
      victim: (key: Buffer) => this.tally.add(key),
    };
    let waitMs = SWITCHED_OFF_RETRY_MS;
    try {
      await this.source.watchEvictions(listener, this.closing.signal);
      this.switchedOff = true;
      this.whyNone = 'Redis names the keys it evicts only while eviction events are on.';
    } catch (error) {
      this.switchedOff = false;
      this.whyNone = problemOf(error).message;
      if (performance.now() - startedAt > LONGEST_RETRY_MS) this.failures = 0;
      const lasting = isFault(error, 'denied', 'unsupported');
      waitMs = lasting ? LONGEST_RETRY_MS : Math.min(FIRST_RETRY_MS * 2 ** this.failures++, LONGEST_RETRY_MS);
    }
    this.retryAt = performance.now() + waitMs;
    this.running = false;
  }
}
