import { connect, type Socket } from 'node:net';

const REPLY_TIMEOUT_MS = 10_000;

/** Plain text, or bytes with the flags that say how they are encoded. */
export type Item = string | { data: Buffer; flags: number };

/** Commands, like replies, have one character a byte. */
export function setCommand(key: string, item: Item, ttlSec: number): string {
  const { data, flags } = typeof item === 'string' ? { data: Buffer.from(item), flags: 0 } : item;
  return `set ${key} ${flags} ${ttlSec} ${data.length} noreply\r\n${data.toString('latin1')}\r\n`;
}

/** Reads replies up to the `MN` that ends a batch, noting which keys were found. True once it has come. */
function hitReader(hits: Set<string>): (chunk: string) => boolean {
  let unread = '';
  return (chunk) => {
    unread += chunk;
    for (let end = unread.indexOf('\r\n'); end >= 0; end = unread.indexOf('\r\n')) {
      const [word, key = '', , bytes] = unread.slice(0, end).split(' ');
      if (word === 'MN') return true;
      const length = end + 2 + (word === 'VALUE' ? Number(bytes) + 2 : 0);
      if (unread.length < length) break;
      if (word === 'VALUE') hits.add(key);
      unread = unread.slice(length);
    }
    return false;
  };
}

/** One connection that carries one batch at a time, and is opened again when it was lost. */
export function memcachedClient({ host, port }: { host: string; port: number }, localAddress?: string) {
  let socket: Socket | undefined;
  let closed = false;
  return {
    /** Gives the keys that the batch's `get` commands found. */
    send(commands: string[]): Promise<Set<string>> {
      if (closed) return Promise.reject(new Error('The client is closed'));
      if (!socket || socket.destroyed) {
        // Latin-1 keeps one character a byte. An error is followed by `close`, which rejects.
        socket = connect({ host, port, localAddress, noDelay: true }).setEncoding('latin1');
        socket.on('error', () => {});
      }
      const current = socket;
      return new Promise((resolve, reject) => {
        const hits = new Set<string>();
        const read = hitReader(hits);
        const timer = setTimeout(() => current.destroy(), REPLY_TIMEOUT_MS);
        const onClose = () => {
          clearTimeout(timer);
          reject(new Error(`Lost the connection to memcached at ${host}:${port}`));
        };
        const onData = (chunk: string) => {
          if (!read(chunk)) return;
          clearTimeout(timer);
          current.off('data', onData).off('close', onClose);
          resolve(hits);
        };
        current.on('data', onData).once('close', onClose);
        current.write(`${commands.join('')}mn\r\n`, 'latin1');
      });
    },
    close() {
      closed = true;
      socket?.destroy();
    },
  };
}

export type MemcachedClient = ReturnType<typeof memcachedClient>;
