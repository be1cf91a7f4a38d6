import { connectionFault } from '@/lib/engines/connection-fault';
import type { EvictionSource, VictimListener } from '@/lib/engines/eviction-source';
import { Fault } from '@/lib/model/fault';
import type { Dialer } from '../dialer';
import { openLoggedIn } from '../login';
import { replyFault } from '../reply-faults';
import { keyOfEvent, type WatchListener, WatchParser } from './watch-parser';

export type WatchKind = 'evictions' | 'fetchers' | 'mutations' | 'deletions' | 'connevents';

/** memcached's logger thread sends the `OK`, and sleeps for up to a second. */
const ANSWER_DELAY_MS = 1000;

function refusalOf(line: string): Fault {
  if (line.includes('watch commands not allowed')) {
    return new Fault('denied', 'The server was started with -W, which turns the watch command off.');
  }
  if (line.startsWith('WATCHER_TOO_MANY')) return new Fault('busy', 'The server has as many watchers as it allows.');
  if (line === 'ERROR') return new Fault('unsupported', 'This server does not know the watch command.');
  return replyFault(line, 'watch');
}

/**
 * Follows a node's log on a socket of its own until that fails or `signal` aborts. The socket is never paused: before
 * 1.6.45, a watcher that closes with a full buffer can crash the server.
 */
export async function watchLog(
  dialer: Dialer,
  kinds: WatchKind[],
  listener: WatchListener & { opened(): void },
  signal: AbortSignal,
): Promise<never> {
  const { address } = dialer;
  const socket = await openLoggedIn(dialer, signal);
  return new Promise((_resolve, reject) => {
    const cancel = () => end(new Fault('cancelled', 'The watch was cancelled.'));
    const late = () => end(new Fault('timeout', `${address} did not answer the watch command.`));
    const deadline = setTimeout(late, dialer.timeoutMs + ANSWER_DELAY_MS);
    function end(error: unknown): void {
      clearTimeout(deadline);
      signal.removeEventListener('abort', cancel);
      socket.destroy();
      reject(connectionFault(error, address));
    }
    const parser = new WatchParser(listener, (answer) => {
      if (answer !== 'OK') throw refusalOf(answer);
      clearTimeout(deadline);
      listener.opened();
    });
    socket.on('error', end).on('close', () => end(new Fault('disconnected', `${address} closed the connection.`)));
    socket.on('data', (chunk: Buffer) => {
      try {
        parser.push(chunk);
      } catch (error) {
        end(error);
      }
    });
    if (signal.aborted) return cancel();
    signal.addEventListener('abort', cancel);
    socket.resume().write(`watch ${kinds.join(' ')}\r\n`);
  });
}

export const watchVictims = (dialer: Dialer, listener: VictimListener, signal: AbortSignal): Promise<never> =>
  watchLog(
    dialer,
    ['evictions'],
    {
      opened: () => listener.opened(),
      wants: () => listener.wants(),
      event(event) {
        const key = event.get('type') === 'eviction' && keyOfEvent(event);
        if (key) listener.victim(key);
      },
    },
    signal,
  );

export const enableEvictionEvents: EvictionSource['enableEvictionEvents'] = () =>
  Promise.reject(
    new Fault('unsupported', 'memcached has no eviction events to turn on: it names victims to a watcher.'),
  );
