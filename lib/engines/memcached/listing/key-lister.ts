import { setTimeout as sleep } from 'node:timers/promises';
import type { ListedKey } from '@/lib/engines/cache-node';
import type { Slice, SlicedKey, SliceRequest } from '@/lib/engines/slice-source';
import { Fault } from '@/lib/model/fault';
import type { Stats } from '@/lib/model/stats';
import { knowsDump } from '../capabilities';
import type { Dialer } from '../dialer';
import { predates } from '../identity';
import type { Link } from '../link';
import { figureOf, statsCommand } from '../stats';
import { cancelled, crawlerBusy, dumpFault, isBusy } from './dump';
import { DumpPosition } from './dump-position';
import { guardedDump, isFragile } from './guarded-dump';
import { readSlice } from './slice';
import { TABLE_HASHES } from './table-hash';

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

/** Lists one node's keys, one dump at a time: a second dump beside a slow one can freeze a worker thread. */
export class KeyLister {
  private queue: Promise<unknown> = Promise.resolve();
  private readonly listings = new Set<AbortController>();
  private readonly slices = new Set<AbortController>();
  private readonly closing = new AbortController();

  constructor(
    private readonly dialer: Dialer,
    private readonly link: Link,
  ) {}

  list(signal: AbortSignal, visit: (key: ListedKey) => void): Promise<void> {
    for (const slice of this.slices) slice.abort(crawlerBusy(this.dialer.address));
    return this.enqueue(this.listings, signal, (stop) => this.run(stop, visit));
  }

  /** Gives way to any listing, whether that came first or not. */
  slice(request: SliceRequest, visit: (key: SlicedKey) => void): Promise<Slice> {
    if (this.listings.size > 0) return Promise.reject(crawlerBusy(this.dialer.address));
    return this.enqueue(this.slices, request.signal, (signal) =>
      readSlice(this.link, { ...request, signal }, this.closing.signal, visit),
    );
  }

  close(): void {
    for (const one of [...this.listings, ...this.slices, this.closing]) one.abort(cancelled());
  }

  private enqueue<T>(kind: Set<AbortController>, signal: AbortSignal, work: (stop: AbortSignal) => Promise<T>) {
    if (signal.aborted) return Promise.reject(cancelled());
    const stop = new AbortController();
    const abort = () => stop.abort(cancelled());
    signal.addEventListener('abort', abort);
    kind.add(stop);
    const turn = this.queue.then(() => {
      stop.signal.throwIfAborted();
      return work(stop.signal);
    });
    this.queue = turn.catch(() => undefined);
    return new Promise<T>((resolve, reject) => {
      // A request that is cancelled in the queue does not wait for its turn to say so.
      stop.signal.addEventListener('abort', () => reject(stop.signal.reason));
      turn.then(resolve, reject);
    }).finally(() => {
      signal.removeEventListener('abort', abort);
      kind.delete(stop);
    });
  }

  private async run(signal: AbortSignal, visit: (key: ListedKey) => void): Promise<void> {
    const { identity } = await this.link.probed();
    if (!knowsDump(identity)) await this.link.require('keys');
    // `all` walks the LRUs, and misses or repeats the keys that move meanwhile. `hash` does neither.
    const walk = predates(identity, '1.6.9') ? 'all' : 'hash';
    const before = await this.link.send(statsCommand('general'));
    const position = walk === 'hash' && isFragile(this.link) ? await this.positionIn(before) : null;
    const take = (key: ListedKey) => {
      visit(key);
      return false;
    };
    const request = { walk, stats: before, position, take, signal, closed: this.closing.signal } as const;
    const giveUpAt = performance.now() + BUSY_DEADLINES * this.dialer.timeoutMs;
    for (let waitMs = FIRST_RETRY_MS; ; waitMs = Math.min(waitMs * 2, LAST_RETRY_MS)) {
      const { status, keys } = await guardedDump(this.link, request);
      if (status === null || signal.aborted) throw cancelled();
      if (status === 'END') {
        this.link.learn('keys', { available: true });
        return walk === 'all' ? this.refuseIfMoved(before) : undefined;
      }
      if (!isBusy(status)) {
        const fault = dumpFault(status);
        if (fault.code === 'unsupported') this.link.learn('keys', { available: false, reason: fault.message });
        throw fault;
      }
      if (keys > 0 || performance.now() > giveUpAt) throw crawlerBusy(this.dialer.address);
      await sleep(waitMs, undefined, { signal });
    }
  }

  private async positionIn(stats: Stats): Promise<DumpPosition | null> {
    const hash = await TABLE_HASHES.get(this.link.known.settings.hash_algorithm)?.();
    const power = figureOf(stats.hash_power_level);
    return hash && power !== null ? new DumpPosition(hash, 2 ** power) : null;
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
