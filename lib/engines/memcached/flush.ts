import { Fault, isFault } from '@/lib/model/fault';
import { flushForbidden } from './capabilities';
import type { Link } from './link';
import { replyFault } from './reply-faults';
import { LINE, type Reply } from './reply-reader';

/** Past 30 days the server reads a delay as a date in 1970, and flushes at once. */
const MAX_DELAY_SEC = 2_592_000;

const lazily = 'memcached reclaims flushed items lazily, so the item count and used memory can take a while to fall.';

function* flushReply(): Reply<void> {
  const line = yield LINE;
  if (line === 'OK') return;
  const fault = replyFault(line, 'flush_all');
  throw isFault(fault, 'denied') ? new Fault('denied', flushForbidden) : fault;
}

export async function flushAfter(
  delaySec: number,
  send: (delaySec: number) => Promise<void>,
): Promise<{ note: string }> {
  if (!Number.isInteger(delaySec) || delaySec < 0 || delaySec > MAX_DELAY_SEC) {
    throw new Fault('bad-request', 'The delay of a flush is a whole number of seconds, up to 30 days.');
  }
  await send(delaySec);
  if (delaySec === 0) return { note: `The keys can no longer be read. ${lazily}` };
  return { note: `In ${delaySec} s every key expires, including those written until then. ${lazily}` };
}

export const flush = (link: Link, delaySec = 0): Promise<{ note: string }> =>
  flushAfter(delaySec, async () => {
    // -F is left for the server to refuse. A proxy is never asked: it might obey, or hang up.
    if ((await link.probed()).identity.kind !== 'memcached') await link.require(delaySec ? 'delayedFlush' : 'flush');
    await link.send({ request: delaySec ? `flush_all ${delaySec}\r\n` : 'flush_all\r\n', reply: flushReply() });
  });
