import { type Access, addressOf, type Endpoint } from '@/lib/engines/endpoint';
import type { OwnTraffic } from '@/lib/engines/reading';
import { Turns } from '@/lib/engines/turns';
import type { Capabilities } from '@/lib/model/cluster';
import { Fault, isFault } from '@/lib/model/fault';
import { assumedRefusals, type Probe, probe } from './capabilities';
import { CommandTable } from './command-table';
import { RedisConnection } from './connection';
import { greet, introduce } from './handshake';
import { type Headroom, headroomOf } from './headroom';
import { parseInfo } from './info';
import { type Reader, Reads } from './reader';
import { command, textOf } from './replies';
import { FORWARDED, hangsUpOnInfo, twemproxyProbe } from './twemproxy';

/** An ACL changes without a reconnect, so a remedy that the operator has applied is noticed after this long. */
const PROBE_LIFE_MS = 5 * 60_000;

/** The poll's connection to a node: opened and probed on first use, and replaced on the first use after it is dropped. */
export class RedisLink {
  probed: Probe = { refusals: assumedRefusals(), restrictions: {}, role: 'primary', maxConnections: null };
  private readonly own: OwnTraffic = { ops: 0, hits: 0, misses: 0 };
  readonly reads = new Reads(
    () => this.ownedConnection(),
    () => this.headroom(),
  );
  readonly commands: CommandTable = new CommandTable(this);
  private readonly counting = new Turns();
  private readonly others = new Set<RedisConnection>();
  private current: RedisConnection | null = null;
  private opening: Promise<RedisConnection> | null = null;
  private probedAt = 0;
  private closed: Fault | null = null;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly access: Access,
  ) {}

  async connection(): Promise<RedisConnection> {
    if (this.closed) throw this.closed;
    if (!this.opening && this.current && !this.current.fault) return this.current;
    this.opening ??= this.open().finally(() => {
      this.opening = null;
    });
    return this.opening;
  }

  /** Rejects with the reason when the node lacks the capability. */
  async connectionFor(capability: keyof Capabilities): Promise<RedisConnection> {
    const connection = await this.connection();
    if (performance.now() - this.probedAt > PROBE_LIFE_MS) await this.probe(connection);
    const refusal = this.probed.refusals[capability];
    if (refusal) throw refusal;
    return connection;
  }

  /** The same, and a refusal that the last probe did not foresee shows in the capabilities at once. */
  async using<T>(capability: keyof Capabilities, work: (connection: RedisConnection) => Promise<T>): Promise<T> {
    const connection = await this.connectionFor(capability);
    try {
      return await work(connection);
    } catch (error) {
      if (isFault(error, 'denied', 'unsupported')) await this.probe(connection);
      throw error;
    }
  }

  /** For a command that takes a connection over. The caller drops it. */
  async separateConnection(onMade?: (connection: RedisConnection) => void): Promise<RedisConnection> {
    if (this.closed) throw this.closed;
    const connection = new RedisConnection(this.endpoint, this.access, this.own, this.counting);
    onMade?.(connection);
    connection.forwarded = this.current?.forwarded ?? null;
    try {
      await greet(connection, this.access);
      await introduce(connection);
      connection.patient = true;
      return connection;
    } catch (fault) {
      connection.drop(fault as Fault);
      throw fault;
    }
  }

  /** The socket for work on keys, which may be long. */
  async keyConnection(): Promise<RedisConnection> {
    // The poll's connection finds out what answers there.
    await this.connection();
    return this.reads.connection();
  }

  async reader(): Promise<Reader> {
    return this.reads.readerOn(await this.keyConnection());
  }

  /** Asks the server afresh, which takes one INFO. */
  async headroom(): Promise<Headroom> {
    const connection = await this.connection();
    const [reply] = this.probed.refusals.stats ? [] : await connection.send([command('INFO')]);
    return headroomOf(parseInfo(textOf(reply) ?? '').stats);
  }

  async probeAgain(): Promise<void> {
    await this.probe(await this.connection());
  }

  close(): void {
    this.closed = new Fault('disconnected', `The connection to ${addressOf(this.endpoint)} was closed.`);
    for (const connection of [this.current, ...this.others]) connection?.drop(this.closed);
  }

  /** A separate connection that is dropped with the link. */
  ownedConnection(): Promise<RedisConnection> {
    return this.separateConnection((connection) => {
      this.others.add(connection);
      connection.dropped.addEventListener('abort', () => this.others.delete(connection));
    });
  }

  private async open(): Promise<RedisConnection> {
    try {
      const connection = await this.introduced();
      await this.probe(connection);
      return connection;
    } catch (fault) {
      this.current?.drop(fault as Fault);
      throw fault;
    }
  }

  private async introduced(): Promise<RedisConnection> {
    const connection = await this.greeted();
    try {
      await introduce(connection);
      return connection;
    } catch (fault) {
      if (!isFault(fault, 'disconnected') || !(await hangsUpOnInfo(await this.greeted()))) throw fault;
      // A server that was merely dying would not answer a third time.
      const proxy = await this.greeted();
      proxy.forwarded = FORWARDED;
      return proxy;
    }
  }

  private async greeted(): Promise<RedisConnection> {
    if (this.closed) throw this.closed;
    const connection = new RedisConnection(this.endpoint, this.access, this.own, this.counting);
    this.current = connection;
    await greet(connection, this.access);
    return connection;
  }

  private async probe(connection: RedisConnection): Promise<void> {
    this.probedAt = performance.now();
    this.probed = connection.forwarded ? twemproxyProbe() : await probe(connection, this.access.username || 'default');
  }
}
