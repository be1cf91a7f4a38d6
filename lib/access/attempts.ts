import { isIP } from 'node:net';
import { Fault } from '@/lib/model/fault';
import { formatDuration } from '@/lib/model/units';
import { Throttle } from './throttle';

/** One holder of an IPv6 address usually has the whole /64. */
function networkOf(address: string): string {
  if (isIP(address) !== 6) return address;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  return [...head, ...Array(8 - head.length - tail.length).fill('0'), ...tail].slice(0, 4).join(':');
}

/**
 * Limits failed logins by where they come from, never by the name alone, so a stranger cannot lock a user out. A browser
 * that has logged in before has its own allowance, even if it shares the stranger's address.
 */
export class Attempts {
  private readonly atName = new Throttle(5, 60_000);
  private readonly atAll = new Throttle(20, 15_000);

  /** Counts an attempt as failed until the returned function is called, so that many at once gain nothing. */
  begin(from: { address: string } | { device: string }, name: string): () => void {
    const source = 'device' in from ? from.device : networkOf(from.address);
    const counts = [
      [this.atName, `${source} ${name}`],
      [this.atAll, source],
    ] as const;
    const waitMs = Math.max(...counts.map(([throttle, key]) => throttle.waitMs(key)));
    if (waitMs > 0) {
      throw new Fault(
        'too-many',
        `Too many failed attempts. Try again in ${formatDuration(Math.ceil(waitMs / 1000))}.`,
      );
    }
    for (const [throttle, key] of counts) throttle.spend(key);
    return () => {
      for (const [throttle, key] of counts) throttle.refund(key);
    };
  }
}
