import { connect } from 'node:net';
import { AbstractConnector, Redis } from 'ioredis';

/** An ioredis client at `localAddress`, which ioredis has no option for. */
export function redisClient({ host, port }: { host: string; port: number }, localAddress: string, name: string): Redis {
  class FromAddress extends AbstractConnector {
    constructor() {
      super(0);
    }

    async connect() {
      this.connecting = true;
      this.stream = connect({ host, port, localAddress });
      return this.stream;
    }
  }
  const client = new Redis({
    Connector: FromAddress,
    connectionName: name,
    // RESP2 and no client details: the newer handshake counts as errors in the statistics of Redis before 7.2.
    protocol: 2,
    disableClientInfo: true,
    maxRetriesPerRequest: 0,
    retryStrategy: () => 1000,
  });
  // A server that went down fails the commands too, and ioredis keeps trying to connect.
  return client.on('error', () => {});
}
