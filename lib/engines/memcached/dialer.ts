import { connect, isIP, type OnReadOpts, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { connectionFault } from '@/lib/engines/connection-fault';
import { type Access, addressOf, type Endpoint } from '@/lib/engines/endpoint';

const KEEP_ALIVE_MS = 30_000;

/** Opens every socket to one node, and so knows which of the node's clients are ours. */
export class Dialer {
  readonly address: string;
  readonly timeoutMs: number;
  /** Each is told our end of every new TCP connection, as `host:port`. */
  readonly onConnect = new Set<(address: string) => void>();
  private readonly sockets = new Set<Socket>();

  constructor(
    readonly endpoint: Endpoint,
    readonly access: Access,
  ) {
    this.address = addressOf(endpoint);
    this.timeoutMs = access.timeoutMs;
  }

  /**
   * The socket can be written to at once. The caller handles its errors and its deadline. Given a `buffer`, a chunk
   * may be read into it and is valid only during its `data` event: a long reply then leaves no garbage behind.
   */
  open(buffer?: Buffer): Socket {
    const onread = buffer && {
      buffer,
      callback: (length: number) => {
        socket.emit('data', buffer.subarray(0, length));
        return true;
      },
    };
    const socket: Socket = this.connect(onread).setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
    this.sockets.add(socket);
    socket.once('connect', () => {
      const { localAddress: host, localPort: port } = socket;
      if (host && port) for (const tell of this.onConnect) tell(addressOf({ host, port }));
    });
    return socket.once('close', () => this.sockets.delete(socket));
  }

  /** Our ends of the open TCP connections, as `host:port`. */
  localAddresses(): Set<string> {
    return new Set(
      [...this.sockets].flatMap(({ localAddress: host, localPort: port }) =>
        host && port ? [addressOf({ host, port })] : [],
      ),
    );
  }

  destroyAll(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  private connect(onread: OnReadOpts | undefined): Socket {
    const { endpoint, access } = this;
    try {
      if (!access.tls) return connect({ ...endpoint, onread });
      // Node sends no server name unless told to, and an IP address is not allowed as one.
      const hostName = 'host' in endpoint && !isIP(endpoint.host) ? endpoint.host : undefined;
      return connectTls({ ...endpoint, ...access.tls, servername: access.tls.servername ?? hostName });
    } catch (error) {
      throw connectionFault(error, this.address);
    }
  }
}
