import { setImmediate } from 'node:timers/promises';

const NODES_A_TURN = 25;

/**
 * Lets a round's nodes go in turns, with the replies so far read in between. Were 500 asked before any reply was read,
 * each one's latency would include the time that Cachescope spent on the others. No turn waits for a reply.
 */
export class Turns {
  /** Resolves once every node that has a turn may go. */
  last: Promise<void> = Promise.resolve();
  private taken = 0;

  take(): Promise<void> {
    if (++this.taken % NODES_A_TURN === 0) this.last = this.last.then(() => setImmediate());
    return this.last;
  }
}
