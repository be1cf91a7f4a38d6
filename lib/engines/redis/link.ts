import { type Access, addressOf, type Endpoint } from '@/lib/engines/endpoint';
import type { OwnTraffic } from '@/lib/engines/reading';
import type { Capabilities } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import { assumedRefusals, type Probe, probe } from './capabilities';
import { RedisConnection } from './connection';
import { handshake } from './handshake';

/** An ACL changes without a reconnect, so a remedy that the operator has applied is noticed after this long. */
const PROBE_LIFE_MS = 5 * 60_000;

/** A node's one connection: opened and probed on first use, and replaced on the first use after it is dropped. */
export class RedisLink {
  probed: Probe = { refusals: assumedRefusals(), replica: false, maxConnections: null };
  private readonly own: OwnTraffic = { ops: 0, hits: 0, misses: 0 };
  private current: { connection: RedisConnection; ready: Promise<void> } | null = null;
  private probedAt = 0;
  private closed: Fault | null = null;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly access: Access,
  ) {}

  async connection(): Promise<RedisConnection> {
    if (this.closed) throw this.closed;
    if (!this.current || this.current.connection.fault) {
      const connection = new RedisConnection(this.endpoint, this.access, this.own);
      this.current = { connection, ready: this.open(connection) };
    }
    const { connection, ready } = this.current;
    await ready;
    return connection;
  }

  /** Rejects with the reason when the node lacks the capability. */
  async connectionFor(capability: keyof Capabilities): Promise<RedisConnection> {
    const connection = await this.connection();
    if (performance.now() - this.probedAt > PROBE_LIFE_MS) await this.probe(connection);
    const refusal = this.probed.refusals[capability];
    if (refusal) throw refusal;
    return connection;
  }

  async probeAgain(): Promise<void> {
    await this.probe(await this.connection());
  }

  close(): void {
    this.closed = new Fault('disconnected', `The connection to ${addressOf(this.endpoint)} was closed.`);
    this.current?.connection.drop(this.closed);
  }

  private async open(connection: RedisConnection): Promise<void> {
    try {
      await handshake(connection, this.access);
      await this.probe(connection);
    } catch (fault) {
      connection.drop(fault as Fault);
      throw fault;
    }
  }

  private async probe(connection: RedisConnection): Promise<void> {
    this.probedAt = performance.now();
    this.probed = await probe(connection, this.access.username || 'default');
  }
}
