import type { CacheNode } from '@/lib/engines/cache-node';
import { Fault, isFault } from '@/lib/model/fault';
import type { EarlierFlush } from '@/lib/model/flush';
import { flushForbidden } from './capabilities';
import type { Link } from './link';
import { replyFault } from './reply-faults';
import { LINE, type Reply } from './reply-reader';
import { figureOf } from './stats';

/** Past 30 days the server reads a delay as a date in 1970, and flushes at once. */
const MAX_DELAY_SEC = 2_592_000;

/** The clock that `oldest` is on starts this far ahead of `uptime`. */
const CLOCK_HEAD_START_SEC = 60;
/** Items from a flush's own second cannot be told by age from newer ones, and are given this long to be reclaimed. */
const RECLAIM_SEC = 5;

const lazily = 'memcached reclaims flushed items lazily, so the item count and used memory can take a while to fall.';

function* flushReply(): Reply<void> {
  const line = yield LINE;
  if (line === 'OK') return;
  const fault = replyFault(line, 'flush_all');
  throw isFault(fault, 'denied') ? new Fault('denied', flushForbidden) : fault;
}

/** Flushed items stay at the old end of their queues until they are reclaimed, so the queues' ages show them. */
export async function earlierFlushOf(node: Pick<CacheNode, 'stats'>): Promise<EarlierFlush> {
  const oldest = figureOf((await node.stats('settings')).oldest);
  const uptime = oldest ? figureOf((await node.stats('general')).uptime) : null;
  if (!oldest || uptime === null) return { dueInSec: null, unreclaimed: false };
  const agoSec = uptime + CLOCK_HEAD_START_SEC - oldest;
  if (agoSec < 0) return { dueInSec: -agoSec, unreclaimed: false };
  const ages = Object.entries(await node.stats('items')).filter(([name]) => /:age(_hot|_warm)?$/.test(name));
  return { dueInSec: null, unreclaimed: ages.some(([, age]) => agoSec <= RECLAIM_SEC || Number(age) >= agoSec) };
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
