import { Fault } from '@/lib/model/fault';
import type { Dialer } from './dialer';
import { encode, Opcode, REPLY_MAGIC } from './sasl/packets';

export type Protocol = 'text' | 'binary';

/** A binary-only server is silent until it has a header's 24 bytes, and hangs up once it has. */
const TEXT_PROBE = 'version\r\n'.repeat(3);

/** The first byte of the answer, on a socket of its own; null if the connection ends without one. */
function firstByte(dialer: Dialer, request: Buffer | string, signal: AbortSignal): Promise<number | null> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const socket = dialer.open();
    const settle = (outcome: () => void) => {
      clearTimeout(deadline);
      signal.removeEventListener('abort', abort);
      socket.destroy();
      outcome();
    };
    const abort = () => settle(() => reject(signal.reason));
    const expire = () => {
      const what = socket.connecting ? 'accept a connection' : 'answer';
      settle(() => reject(new Fault('timeout', `${dialer.address} did not ${what} within ${dialer.timeoutMs} ms.`)));
    };
    // After a stall of our own, timers run before sockets are read.
    const deadline = setTimeout(() => setImmediate(expire), dialer.timeoutMs);
    signal.addEventListener('abort', abort);
    socket
      .on('data', (chunk: Buffer) => settle(() => resolve(chunk[0] ?? null)))
      .on('error', () => settle(() => resolve(null)))
      .on('end', () => settle(() => resolve(null)))
      .write(request);
  });
}

/** Asks only for the version, which needs no login. Any failure but silence is left for the text client to name. */
export async function detectProtocol(dialer: Dialer, signal: AbortSignal): Promise<Protocol> {
  const first =
    (await firstByte(dialer, TEXT_PROBE, signal)) ??
    (await firstByte(dialer, encode({ opcode: Opcode.version }, 0), signal));
  return first === REPLY_MAGIC ? 'binary' : 'text';
}
