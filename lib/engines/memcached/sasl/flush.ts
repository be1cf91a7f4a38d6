import { Fault } from '@/lib/model/fault';
import { flushCommand } from './commands';
import type { SaslLink } from './link';

/** Past 30 days the server reads a delay as a date in 1970, and flushes at once. */
const MAX_DELAY_SEC = 2_592_000;

const lazily = 'memcached reclaims flushed items lazily, so the item count and used memory can take a while to fall.';

export async function flush(link: SaslLink, delaySec = 0): Promise<{ note: string }> {
  if (!Number.isInteger(delaySec) || delaySec < 0 || delaySec > MAX_DELAY_SEC) {
    throw new Fault('bad-request', 'The delay of a flush is a whole number of seconds, up to 30 days.');
  }
  await link.send(flushCommand(delaySec));
  if (delaySec === 0) return { note: `The keys can no longer be read. ${lazily}` };
  return { note: `In ${delaySec} s every key expires, including those written until then. ${lazily}` };
}
