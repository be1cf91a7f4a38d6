import type { ListedKey } from '@/lib/engines/cache-node';
import type { Stats } from '@/lib/model/stats';
import { predates } from '../identity';
import type { Link } from '../link';
import { clockOf, dump, isCrawling } from './dump';
import { DumpParser } from './dump-parser';
import type { DumpPosition } from './dump-position';

interface GuardedDump {
  walk: 'hash' | 'all';
  stats: Stats;
  /** null where the order of the keys does not tell, and leaving cannot wait for the end of a dump of any size. */
  position: DumpPosition | null;
  /** Returns whether the rest of the dump is of no use. */
  take(key: ListedKey): boolean;
  signal: AbortSignal;
  /** Hangs up whatever the risk, so that no socket outlives its node. */
  closed: AbortSignal;
}

/** Before 1.6.26, a client that leaves just as the last keys are written crashes the server. */
export const isFragile = (link: Link): boolean => predates(link.known.identity, '1.6.26');

/** A dump that hangs up, once it is not wanted, only where that is safe. `status` is null if it did. */
export async function guardedDump(link: Link, { walk, stats, position, take, signal, closed }: GuardedDump) {
  const guard = isFragile(link) ? position : null;
  const leaving = new AbortController();
  let unwanted = false;
  let left = false;
  const leaveIfSafe = () => {
    unwanted = true;
    left = closed.aborted || !guard || guard.isFarFromEnd;
    if (left) leaving.abort();
  };
  const parser = new DumpParser((key) => {
    if (left) return;
    if (unwanted) guard?.pass(key);
    if (unwanted || take(key)) leaveIfSafe();
  });
  signal.throwIfAborted();
  for (const stop of [signal, closed]) stop.addEventListener('abort', leaveIfSafe);
  try {
    const server = { serverTime: clockOf(stats), isCrawling: () => isCrawling(link) };
    return { status: await dump(link.dialer, walk, parser, server, leaving.signal), keys: parser.keys };
  } catch (error) {
    if (!leaving.signal.aborted) throw error;
    return { status: null, keys: parser.keys };
  } finally {
    for (const stop of [signal, closed]) stop.removeEventListener('abort', leaveIfSafe);
  }
}
