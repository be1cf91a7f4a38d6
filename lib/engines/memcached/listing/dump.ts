import { setImmediate as nextTurn } from 'node:timers/promises';
import { connectionFault } from '@/lib/engines/connection-fault';
import { Fault } from '@/lib/model/fault';
import type { Stats } from '@/lib/model/stats';
import { crawlerOff, listingForbidden, listingTooOld } from '../capabilities';
import type { Dialer } from '../dialer';
import type { Link } from '../link';
import { openLoggedIn } from '../login';
import { replyFault } from '../reply-faults';
import { figureOf, statsCommand } from '../stats';
import type { DumpParser } from './dump-parser';

/** Node reads up to 2 MB from a busy socket before it looks at any other, which would hold up every request. */
const SLICE_MS = 4;
const CHUNK_BYTES = 128 * 1024;
/** How many deadlines in a row a crawler at work may let pass without a key. */
const MAX_SILENCES = 100;

export const cancelled = (): Fault => new Fault('cancelled', 'The listing was cancelled.');

export const crawlerBusy = (address: string): Fault =>
  new Fault('busy', `The crawler of ${address} is busy with other work. Try again shortly.`);

export const isBusy = (status: string) => status.startsWith('BUSY') || status.startsWith('ERROR locked');

export function dumpFault(status: string): Fault {
  if (status.includes('metadump not allowed')) return new Fault('unsupported', listingForbidden);
  if (status.includes('lru crawler disabled')) return new Fault('unsupported', crawlerOff);
  if (status === 'ERROR' || status.startsWith('BADCLASS')) {
    return new Fault('unsupported', listingTooOld);
  }
  return replyFault(status, 'lru_crawler metadump');
}

/** A dump gives times on the server's clock, which can be far from ours. */
export function clockOf(stats: Stats): () => number | null {
  const time = figureOf(stats.time);
  const readAt = performance.now();
  return () => (time === null ? null : time + Math.floor((performance.now() - readAt) / 1000));
}

export const isCrawling = (link: Link): Promise<boolean> =>
  link.send(statsCommand('general')).then(
    (stats) => figureOf(stats.lru_crawler_running) === 1,
    () => false,
  );

export interface DumpedServer {
  serverTime(): number | null;
  /** Whether silence means that the crawler is at work, walking empty buckets or expired items. Never rejects. */
  isCrawling(): Promise<boolean>;
}

/**
 * Runs one dump on a socket of its own, and resolves with the line that ended it. A reader that stalls can freeze the
 * server, so this one waits for nothing but its next turn. Whatever stops it destroys the socket, which frees the
 * crawler.
 */
export async function dump(
  dialer: Dialer,
  walk: 'hash' | 'all',
  parser: DumpParser,
  server: DumpedServer,
  signal: AbortSignal,
): Promise<string> {
  if (signal.aborted) throw cancelled();
  const socket = await openLoggedIn(dialer, signal, Buffer.allocUnsafeSlow(CHUNK_BYTES));
  return new Promise((resolve, reject) => {
    const { address, timeoutMs } = dialer;
    let chunks = 0;
    let busyMs = 0;
    let silences = 0;

    const release = () => {
      clearTimeout(silence);
      signal.removeEventListener('abort', abort);
      socket.destroy();
    };
    const fail = (error: unknown) => {
      release();
      reject(error);
    };
    const abort = () => fail(cancelled());
    const cutShort = (code: 'timeout' | 'disconnected', what: string) =>
      fail(new Fault(code, `${address} ${what} during the listing, so the list may be incomplete.`));
    const silence = setTimeout(async () => {
      const before = chunks;
      const crawling = await server.isCrawling();
      // After a stall of our own, timers run before sockets are read.
      await nextTurn();
      if (chunks !== before || socket.destroyed) return;
      if (crawling && ++silences < MAX_SILENCES) silence.refresh();
      else cutShort('timeout', `was silent for ${timeoutMs} ms`);
    }, timeoutMs);
    const giveWay = (spentMs: number) => {
      busyMs += spentMs;
      if (busyMs < SLICE_MS) return;
      busyMs = 0;
      socket.pause();
      setImmediate(() => socket.resume());
    };

    signal.addEventListener('abort', abort);
    socket.on('error', (error) =>
      chunks > 0 ? cutShort('disconnected', 'dropped the connection') : fail(connectionFault(error, address)),
    );
    socket.on('end', () => cutShort('disconnected', 'closed the connection'));
    socket.on('data', (chunk: Buffer) => {
      chunks++;
      silences = 0;
      silence.refresh();
      try {
        const startedAt = performance.now();
        const status = parser.push(chunk, server.serverTime());
        if (status === null) return giveWay(performance.now() - startedAt);
        release();
        resolve(status);
      } catch (error) {
        fail(error);
      }
    });
    if (signal.aborted) abort();
    else socket.write(`lru_crawler metadump ${walk}\r\n`);
  });
}
