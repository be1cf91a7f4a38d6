import { setTimeout as sleep } from 'node:timers/promises';
import type { ListedKey } from '@/lib/engines/cache-node';
import { Fault } from '@/lib/model/fault';
import type { Stats } from '@/lib/model/stats';
import { crawlerOff, knowsDump, listingForbidden, listingTooOld } from '../capabilities';
import type { Dialer } from '../dialer';
import { predates } from '../identity';
import type { Link } from '../link';
import { replyFault } from '../reply-faults';
import { figureOf, statsCommand } from '../stats';
import { cancelled, dump } from './dump';
import { DumpParser } from './dump-parser';

const FIRST_RETRY_MS = 25;
const LAST_RETRY_MS = 500;
/** How many call deadlines to wait for the crawler: an expiry crawl of a large cache outlasts a single one. */
const BUSY_DEADLINES = 15;

/** While none of these rises, no key changes its place in an LRU. */
const MOVES = [
  'cmd_get',
  'cmd_set',
  'cmd_touch',
  'incr_hits',
  'decr_hits',
  'moves_to_cold',
  'moves_to_warm',
  'moves_within_lru',
];

const isBusy = (status: string) => status.startsWith('BUSY') || status.startsWith('ERROR locked');

function dumpFault(status: string): Fault {
  if (status.includes('metadump not allowed')) return new Fault('unsupported', listingForbidden);
  if (status.includes('lru crawler disabled')) return new Fault('unsupported', crawlerOff);
  if (status === 'ERROR' || status.startsWith('BADCLASS')) {
    return new Fault('unsupported', listingTooOld);
  }
  return replyFault(status, 'lru_crawler metadump');
}

/** A dump gives times on the server's clock, which can be far from ours. */
function clockOf(stats: Stats): () => number | null {
  const time = figureOf(stats.time);
  const readAt = performance.now();
  return () => (time === null ? null : time + Math.floor((performance.now() - readAt) / 1000));
}

/** Lists one node's keys, one dump at a time: a second dump beside a slow one can freeze a worker thread. */
export class KeyLister {
  private queue: Promise<unknown> = Promise.resolve();
  private readonly listings = new Set<AbortController>();

  constructor(
    private readonly dialer: Dialer,
    private readonly link: Link,
  ) {}

  list(signal: AbortSignal, visit: (key: ListedKey) => void): Promise<void> {
    if (signal.aborted) return Promise.reject(cancelled());
    const listing = new AbortController();
    const abort = () => listing.abort();
    signal.addEventListener('abort', abort);
    this.listings.add(listing);
    const turn = this.queue.then(() => this.run(listing.signal, visit));
    this.queue = turn.catch(() => undefined);
    return new Promise<void>((resolve, reject) => {
      // A request that is cancelled in the queue does not wait for its turn to say so.
      listing.signal.addEventListener('abort', () => reject(cancelled()));
      turn.then(resolve, reject);
    }).finally(() => {
      signal.removeEventListener('abort', abort);
      this.listings.delete(listing);
    });
  }

  close(): void {
    for (const listing of this.listings) listing.abort();
  }

  private async run(signal: AbortSignal, visit: (key: ListedKey) => void): Promise<void> {
    signal.throwIfAborted();
    const { identity } = await this.link.probed();
    if (!knowsDump(identity)) await this.link.require('keys');
    // `all` walks the LRUs, and misses or repeats the keys that move meanwhile. `hash` does neither.
    const walk = predates(identity, '1.6.9') ? 'all' : 'hash';
    const before = await this.link.send(statsCommand('general'));
    const server = { serverTime: clockOf(before), isCrawling: () => this.isCrawling() };
    const giveUpAt = performance.now() + BUSY_DEADLINES * this.dialer.timeoutMs;
    for (let waitMs = FIRST_RETRY_MS; ; waitMs = Math.min(waitMs * 2, LAST_RETRY_MS)) {
      const parser = new DumpParser(visit);
      const status = await dump(this.dialer, walk, parser, server, signal);
      if (status === 'END') {
        this.link.learn('keys', { available: true });
        return walk === 'all' ? this.refuseIfMoved(before) : undefined;
      }
      if (!isBusy(status)) {
        const fault = dumpFault(status);
        if (fault.code === 'unsupported') this.link.learn('keys', { available: false, reason: fault.message });
        throw fault;
      }
      if (parser.keys > 0 || performance.now() > giveUpAt) {
        throw new Fault('busy', `The crawler of ${this.dialer.address} is busy with other work. Try again shortly.`);
      }
      await sleep(waitMs, undefined, { signal });
    }
  }

  private isCrawling(): Promise<boolean> {
    return this.link.send(statsCommand('general')).then(
      (stats) => figureOf(stats.lru_crawler_running) === 1,
      () => false,
    );
  }

  private async refuseIfMoved(before: Stats): Promise<void> {
    const after = await this.link.send(statsCommand('general'));
    if (MOVES.every((name) => after[name] === before[name])) return;
    throw new Fault(
      'busy',
      `${this.dialer.address} was in use during the listing, and before 1.6.9 memcached skips keys that move meanwhile, so the list may be incomplete. Upgrade it for exact lists.`,
    );
  }
}
