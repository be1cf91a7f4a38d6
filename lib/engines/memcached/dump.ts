import { connectionFault } from '@/lib/engines/connection-fault';
import { Fault } from '@/lib/model/fault';
import type { Dialer } from './dialer';
import type { DumpParser } from './dump-parser';
import { openLoggedIn } from './login';

/** Node reads up to 2 MB from a busy socket before it looks at any other, which would hold up every request. */
const SLICE_MS = 4;

export const cancelled = (): Fault => new Fault('cancelled', 'The listing was cancelled.');

/**
 * Runs one dump on a socket of its own, and resolves with the line that ended it. A reader that stalls can freeze the
 * server, so this one waits for nothing but its next turn. Whatever stops it destroys the socket, which frees the
 * crawler.
 */
export async function dump(
  dialer: Dialer,
  walk: 'hash' | 'all',
  parser: DumpParser,
  serverTime: () => number | null,
  signal: AbortSignal,
): Promise<string> {
  if (signal.aborted) throw cancelled();
  const socket = await openLoggedIn(dialer, signal);
  return new Promise((resolve, reject) => {
    const { address, timeoutMs } = dialer;
    let chunks = 0;
    let busyMs = 0;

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
    const silence = setTimeout(() => {
      // After a stall of our own, timers run before sockets are read.
      const before = chunks;
      setImmediate(() => chunks === before && cutShort('timeout', `was silent for ${timeoutMs} ms`));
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
      silence.refresh();
      try {
        const startedAt = performance.now();
        const status = parser.push(chunk, serverTime());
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
