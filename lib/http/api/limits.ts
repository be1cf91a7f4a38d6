import type { IncomingMessage, ServerOptions, ServerResponse } from 'node:http';
import { Fault } from '@/lib/model/fault';

export const PATIENCE_MS = 10_000;
/** What a body must grow by in each `PATIENCE_MS`. */
const MIN_PROGRESS_BYTES = 10 * 1024;
/** Closing on a client that is still sending resets the connection, so it gets this long to read its refusal. */
const LINGER_MS = 2000;
const MAX_EXPORTS = 4;
const STALLED_EXPORT_MS = 120_000;
const EXPORT_PATH = /\/(export|keys\.csv|key\/raw)$/;

export const timeouts: ServerOptions = {
  headersTimeout: PATIENCE_MS,
  // Long enough for the largest import. `watchBody` ends a slow request much sooner.
  requestTimeout: 3_600_000,
  connectionsCheckingInterval: 1000,
};

export const hasBody = ({ headers }: IncomingMessage): boolean =>
  headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;

/** Ends a body that trickles, and one that goes on after its reply: Node would read that to its end. */
export function watchBody(request: IncomingMessage, response: ServerResponse): void {
  const { socket } = request;
  let seen = socket.bytesRead;
  const watch = setInterval(() => {
    // Bytes that wait for the route to read them are not the client's fault.
    const slow = socket.bytesRead - seen < MIN_PROGRESS_BYTES && request.readableLength === 0;
    seen = socket.bytesRead;
    if (request.complete || socket.destroyed) clearInterval(watch);
    else if (slow) {
      if (!response.headersSent) socket.write('HTTP/1.1 408 Request Timeout\r\nConnection: close\r\n\r\n');
      socket.destroy();
    }
  }, PATIENCE_MS).unref();
  response.once('finish', () => {
    clearInterval(watch);
    if (!request.complete) setTimeout(() => request.complete || socket.destroy(), LINGER_MS).unref();
  });
}

/** An export holds its keys' names, and a value's download a piece of it, in memory until the last byte is taken. */
export class Exports {
  private open: ServerResponse[] = [];

  admit(path: string, response: ServerResponse): void {
    if (!EXPORT_PATH.test(path)) return;
    this.open = this.open.filter(({ writableEnded, req }) => !writableEnded && !req.socket.destroyed);
    if (this.open.length >= MAX_EXPORTS) {
      throw new Fault(
        'too-many',
        `${MAX_EXPORTS} exports or values are being downloaded already. Wait for one to end.`,
      );
    }
    this.open.push(response);
    response.setTimeout(STALLED_EXPORT_MS, () => response.writableNeedDrain && response.destroy());
  }
}
