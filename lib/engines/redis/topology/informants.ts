import { type Access, addressOf, type Endpoint, nodeIdOf } from '@/lib/engines/endpoint';
import type { OwnTraffic } from '@/lib/engines/reading';
import { RedisConnection } from '@/lib/engines/redis/connection';
import { handshake } from '@/lib/engines/redis/handshake';
import { type Command, command, isMissingDatabase, type Reply } from '@/lib/engines/redis/replies';
import { Fault } from '@/lib/model/fault';

const closedFault = () => new Fault('disconnected', 'The connection for finding nodes was closed.');

interface Link {
  connection: RedisConnection;
  ready: Promise<void>;
  hasOneDatabase?: boolean;
}

/** Connections to the servers that are asked about the topology. */
export class Informants {
  private readonly links = new Map<string, Link>();
  private readonly own = new Map<string, OwnTraffic>();
  private closed = false;

  constructor(private readonly access: Access) {}

  ownOps(nodeId: string): number {
    return this.own.get(nodeId)?.ops ?? 0;
  }

  async send(endpoint: Endpoint, commands: Command[]): Promise<Reply[]> {
    return (await this.linkTo(endpoint)).connection.send(commands);
  }

  /**
   * A Redis Cluster has one, but a Valkey cluster may have several. Asked once a connection, as only a restart changes
   * it. Where the server does not say, each request finds out for itself.
   */
  async hasOneDatabase(endpoint: Endpoint): Promise<boolean> {
    const link = await this.linkTo(endpoint);
    link.hasOneDatabase ??= isMissingDatabase((await link.connection.send([command('SELECT', 1)]))[0]);
    return link.hasOneDatabase;
  }

  private async linkTo(endpoint: Endpoint): Promise<Link> {
    const address = addressOf(endpoint);
    let link = this.links.get(address);
    if (!link || link.connection.fault) {
      const connection = this.connectionTo(endpoint);
      const ready = handshake(connection, this.access).then(
        () => {},
        (fault: Fault) => {
          connection.drop(fault);
          throw fault;
        },
      );
      link = { connection, ready };
      this.links.set(address, link);
    }
    await link.ready;
    return link;
  }

  /** Rejects unless the server answers PING, with anything at all, on a new connection. */
  async ping(endpoint: Endpoint): Promise<void> {
    const connection = this.connectionTo(endpoint);
    try {
      await connection.open();
      await connection.send([command('PING')]);
    } finally {
      connection.drop(closedFault());
    }
  }

  /** Hangs up on all others. */
  keepOnly(kept?: Endpoint): void {
    for (const [address, { connection }] of this.links) {
      if (kept && address === addressOf(kept)) continue;
      connection.drop(closedFault());
      this.links.delete(address);
    }
  }

  close(): void {
    this.closed = true;
    this.keepOnly();
  }

  private connectionTo(endpoint: Endpoint): RedisConnection {
    if (this.closed) throw closedFault();
    const own = this.ownOf(nodeIdOf(endpoint));
    return new RedisConnection(endpoint, this.access, own);
  }

  private ownOf(nodeId: string): OwnTraffic {
    const own = this.own.get(nodeId) ?? { ops: 0, hits: 0, misses: 0 };
    this.own.set(nodeId, own);
    return own;
  }
}
