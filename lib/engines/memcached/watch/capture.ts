import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { FloodGate } from '@/lib/engines/flood-gate';
import type { OwnTraffic } from '@/lib/engines/reading';
import type { TrafficEvent, TrafficLosses, TrafficRequest } from '@/lib/engines/traffic-source';
import type { Stats } from '@/lib/model/stats';
import { predates, speaksMeta } from '../identity';
import { describeCommand } from '../items/item-commands';
import { describeKeys } from '../items/items';
import { wireKeyOf } from '../items/wire-key';
import type { Link } from '../link';
import { nullIfRefused } from '../reply-faults';
import { statsCommand } from '../stats';
import { type WatchKind, watchLog } from './watch';
import { TrafficReader } from './watch-traffic';

const RELEASE_EVERY_MS = 100;
/** The logger thread sleeps for up to a second, and under a flood it may drop the marker. */
const LAST_LINES_MS = 1500;
/** Each worker thread has a log of its own, which may be sent just after the marker's. */
const OTHER_THREADS_MS = 50;
/** Commands that are logged as a lookup and nothing else. */
const LOGGED_AS_READS = ['delete', 'touch', 'incr', 'decr'].flatMap((name) => [`${name}_hits`, `${name}_misses`]);

function growthOf(name: string, before: Stats, after: Stats): number | null {
  const growth = Number(after[name]) - Number(before[name]);
  return growth >= 0 ? growth : null;
}

export async function captureTraffic(
  link: Link,
  own: OwnTraffic,
  { signal, onReady }: TrafficRequest,
  visit: (event: TrafficEvent) => void,
): Promise<TrafficLosses> {
  await link.require('traffic');
  const { dialer } = link;
  const kinds: WatchKind[] = ['fetchers', 'mutations'];
  if (!predates(link.known.identity, '1.6.11')) kinds.push('connevents');
  if (!predates(link.known.identity, '1.6.20')) kinds.push('deletions');

  const marker = `cachescope${randomBytes(12).toString('hex')}`;
  const mark = () => describeKeys(link, [Buffer.from(marker)], ['bytes'], own);
  let markerSeen = () => {};
  const reader = new TrafficReader(marker, () => markerSeen(), visit);
  const noteOwn = (address: string) => void reader.clients.ownAddresses.add(address);
  let skipped = 0;
  const gate = new FloodGate();
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });

  async function follow(): Promise<TrafficLosses> {
    await opened;
    await mark();
    // The socket for values may be older than the watch, and its address can be noted too late. Without meta commands
    // the marker has gone that way already.
    if (speaksMeta(link.known.identity)) await link.sendBesideValues(describeCommand(wireKeyOf(Buffer.from(marker))));
    const before = await link.send(statsCommand('general'));
    const connections = (await link.send(statsCommand('conns')).catch(nullIfRefused)) ?? {};
    for (const [name, value] of Object.entries(connections)) {
      const address = /^tcp6?:(.*)/.exec(String(value))?.[1];
      if (address && name.endsWith(':addr'))
        reader.clients.beforeTheWatch(name.slice(0, -':addr'.length)).name = address;
    }
    onReady({ tellsHits: true, tellsOwn: true });
    if (!signal.aborted) await once(signal, 'abort');
    // The log lags. Once a last marker has come through it, so has everything before.
    const caughtUp = new Promise<void>((resolve) => {
      markerSeen = resolve;
    });
    await mark();
    await Promise.race([caughtUp, sleep(LAST_LINES_MS, null, { ref: false })]);
    await sleep(OTHER_THREADS_MS);
    const after = await link.send(statsCommand('general'));
    const unmarked = growthOf('log_worker_dropped', before, after);
    const lookups = LOGGED_AS_READS.reduce((sum, name) => sum + (growthOf(name, before, after) ?? 0), 0);
    return {
      dropped: unmarked === null ? null : unmarked + skipped + gate.refused,
      falseReads: Math.max(0, lookups - reader.deletions),
    };
  }

  const watching = new AbortController();
  const releasing = setInterval(() => reader.releaseWaiting(), RELEASE_EVERY_MS);
  dialer.onConnect.add(noteOwn);
  try {
    const listener = {
      opened: open,
      wants: () => gate.admits(),
      event: reader.read.bind(reader),
      skipped(count: number) {
        skipped += count;
      },
    };
    return await Promise.race([watchLog(dialer, kinds, listener, watching.signal), follow()]);
  } finally {
    watching.abort();
    clearInterval(releasing);
    dialer.onConnect.delete(noteOwn);
    reader.releaseWaiting(true);
  }
}
