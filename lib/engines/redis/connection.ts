import { isIP } from 'node:net';
import { Redis } from 'ioredis';
import { connectionFault } from '@/lib/engines/connection-fault';
import { Deadline } from '@/lib/engines/deadline';
import { type Access, addressOf, type Endpoint } from '@/lib/engines/endpoint';
import type { OwnTraffic } from '@/lib/engines/reading';
import { Turns } from '@/lib/engines/turns';
import { Fault } from '@/lib/model/fault';
import { type Command, command, faultOf, isError, NOT_FORWARDED, type Reply, wasRun } from './replies';
import { ReplyGuard } from './reply-guard';

/** Room for CLIENT LIST with 100,000 clients. */
export const MAX_REPLY_BYTES = 64 * 2 ** 20;

/** The first byte of what some TLS servers say to plain text before they hang up. */
const TLS_ALERT = 0x15;

/** A reply that has run to this length is a value: it is no error, and no miss. */
const LONG_REPLY_BYTES = 4096;
const SOME_VALUE = Buffer.alloc(0);

export interface SendOptions {
  /** Left out for commands that are the same in every database. */
  db?: number;
  maxReplyBytes?: number;
}

export type Sender = Pick<RedisConnection, 'address' | 'send'>;

export interface Exchange {
  replies: Reply[];
  /** The own traffic that the server had counted when it came to the first command. */
  ownBefore: OwnTraffic;
  sentAt: number;
  answeredAt: number;
}

/**
 * One socket, never reopened. Pipelines take turns, which lets SELECT be answered first: pipelined behind a failed
 * SELECT, a delete would land in the wrong database.
 */
export class RedisConnection {
  readonly address: string;
  /** Why it was dropped; null while it is usable. */
  fault: Fault | null = null;
  /** Behind a proxy that hangs up on other commands, the only ones that are sent. */
  forwarded: ReadonlySet<string> | null = null;
  /** Whether a reply may take any time, so long as it keeps arriving. */
  patient = false;
  private readonly dropping = new AbortController();
  readonly dropped = this.dropping.signal;
  private readonly client: Redis;
  private readonly turns = new Turns();
  private deadline: Deadline | undefined;
  private onChunk: (bytes: number) => void = () => {};
  private interrupt: (fault: Fault) => void = () => {};
  private db = 0;
  private readonly guard = new ReplyGuard(MAX_REPLY_BYTES);

  constructor(
    readonly endpoint: Endpoint,
    private readonly access: Access,
    private readonly own: OwnTraffic,
    /** Shared by a node's sockets. A pipeline holds it until it is in `own`, which keeps that in step with INFO. */
    private readonly counting = new Turns(),
  ) {
    this.address = addressOf(endpoint);
    const hostName = 'host' in endpoint && !isIP(endpoint.host) ? endpoint.host : undefined;
    // ioredis gets no credentials or database: its handshake would send uncounted commands and print warnings.
    this.client = new Redis({
      ...endpoint,
      tls: access.tls && { ...access.tls, servername: access.tls.servername ?? hostName },
      protocol: 2,
      lazyConnect: true,
      connectTimeout: 0,
      disconnectTimeout: 0,
      retryStrategy: null,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      enableReadyCheck: false,
      disableClientInfo: true,
      maintNotifications: 'disabled',
    });
    this.client.on('error', (error) => this.drop(this.socketFault(error)));
  }

  async open(): Promise<void> {
    await this.withDeadline(() => this.client.connect());
    const { stream } = this.client;
    stream.on('close', () => this.drop(this.closedFault()));
    // ioredis must not see a chunk before the guard has passed it.
    const decoders = stream.listeners('data') as ((chunk: Buffer) => void)[];
    stream.removeAllListeners('data').on('data', (chunk: Buffer) => {
      if (this.fault) return;
      if (this.patient) this.deadline?.refresh();
      this.onChunk(chunk.length);
      const verdict = this.guard.check(chunk);
      if (verdict === 'ok') for (const decode of decoders) decode(chunk);
      else if (chunk[0] === TLS_ALERT && !this.access.tls) this.drop(this.closedFault());
      else if (verdict === 'bad-reply') this.drop(this.garbageFault());
      else this.drop(new Fault('too-large', `${this.address} sent a reply too large to read.`));
    });
  }

  /** In both directions, since it opened. */
  get movedBytes(): number {
    return this.client.stream.bytesRead + this.client.stream.bytesWritten;
  }

  exchange(commands: Command[], options: SendOptions = {}): Promise<Exchange> {
    return this.turns.take(() => this.run(commands, options));
  }

  async send(commands: Command[], options?: SendOptions): Promise<Reply[]> {
    return (await this.exchange(commands, options)).replies;
  }

  /** Keeps every other caller off the socket until `work` ends, as WATCH and MULTI need. It stays in database `db`. */
  alone<T>(db: number, work: (sender: Sender) => Promise<T>): Promise<T> {
    const send: Sender['send'] = async (commands, options) => (await this.run(commands, { ...options, db })).replies;
    return this.turns.take(() => work({ address: this.address, send }));
  }

  /** Sends one command, and turns an error reply into a fault. */
  async ask(sent: Command, options?: SendOptions): Promise<Reply> {
    const [reply = null] = await this.send([sent], options);
    if (isError(reply)) throw faultOf(reply, sent.args[0], this.address);
    return reply;
  }

  /** Call it before subscribing. The limit on the size of a reply then holds for each message. */
  listen(onMessage: (channel: Buffer, payload: Buffer) => void, onBytes: (bytes: number) => void): void {
    const deliver = (channel: Buffer, payload: Buffer) => {
      this.guard.bytesLeft = MAX_REPLY_BYTES;
      onMessage(channel, payload);
    };
    this.client.on('messageBuffer', deliver).on('smessageBuffer', deliver);
    this.client.on('pmessageBuffer', (_pattern, channel, payload) => deliver(channel, payload));
    // By the chunk, since others pile up behind one long message while it is still arriving.
    this.client.stream.on('data', (chunk: Buffer) => onBytes(chunk.length));
    // A node ends a sharded subscription when it gives up the slot. One that is still asked for gets MOVED instead.
    this.client.on('moved', () => {
      if (!this.deadline)
        this.drop(new Fault('conflict', `The channel has moved from ${this.address}. Watch it again.`));
    });
  }

  /** Takes the connection over. ioredis would keep each line whole, values and all, so it sees no more of them. */
  monitor(onChunk: (chunk: Buffer) => void): void {
    this.client.stream.removeAllListeners('data').on('data', onChunk).write('*1\r\n$7\r\nMONITOR\r\n');
  }

  /** Fails the call in flight and all that wait behind it. */
  drop(fault: Fault): void {
    if (this.fault) return;
    this.fault = fault;
    this.interrupt(fault);
    this.dropping.abort();
    if (this.client.stream) this.client.stream.destroy();
    else this.client.disconnect();
  }

  private run(commands: Command[], { db, maxReplyBytes = MAX_REPLY_BYTES }: SendOptions): Promise<Exchange> {
    if (this.fault) return Promise.reject(this.fault);
    return this.counting.take((counted) =>
      this.withDeadline(async () => {
        this.guard.bytesLeft = maxReplyBytes;
        if (db !== undefined && db !== this.db) await this.select(db);
        const ownBefore = { ...this.own };
        const sentAt = performance.now();
        return { replies: await this.pipeline(commands, counted), ownBefore, sentAt, answeredAt: performance.now() };
      }),
    );
  }

  private async select(db: number): Promise<void> {
    const [reply] = await this.pipeline([command('SELECT', db)]);
    if (isError(reply)) throw faultOf(reply, 'SELECT', this.address);
    this.db = db;
  }

  private async pipeline(commands: Command[], counted?: () => void): Promise<Reply[]> {
    this.client.stream.cork();
    const pending = commands.map((sent) => this.call(sent));
    this.client.stream.uncork();
    const all = Promise.all(pending);
    // The server has run every command once the last reply begins, so a poll need not wait for its end.
    const begun = Promise.all(pending.slice(0, -1)).then((head) => this.longReply().then(() => [...head, SOME_VALUE]));
    this.count(commands, await Promise.race([all, begun]));
    counted?.();
    return all;
  }

  private longReply(): Promise<void> {
    let left = LONG_REPLY_BYTES;
    return new Promise((resolve) => {
      this.onChunk = (bytes) => {
        left -= bytes;
        if (left < 0) resolve();
      };
    });
  }

  private count(commands: Command[], replies: Reply[]): void {
    for (const [at, reply] of replies.entries()) {
      if (!wasRun(reply)) continue;
      this.own.ops++;
      const found = commands[at]?.found;
      if (found) this.own[found(reply, replies) ? 'hits' : 'misses']++;
      const looked = commands[at]?.looked?.(replies);
      this.own.hits += looked?.hits ?? 0;
      this.own.misses += looked?.misses ?? 0;
      const nested = commands[at]?.nested?.(reply);
      if (nested) for (const counter of ['ops', 'hits', 'misses'] as const) this.own[counter] += nested[counter];
    }
  }

  private call({ args: [name, ...rest] }: Command): Reply | Promise<Reply> {
    if (this.forwarded?.has(name) === false) return new Error(NOT_FORWARDED);
    return (this.client.callBuffer(name, rest) as Promise<Reply>).catch((error: Error) => {
      if (error.name === 'ReplyError') return error;
      this.drop(this.socketFault(error));
      throw this.fault;
    });
  }

  private withDeadline<T>(work: () => Promise<T>): Promise<T> {
    if (this.fault) return Promise.reject(this.fault);
    const timer = new Deadline(this.access.timeoutMs, () => this.drop(this.timeoutFault()));
    this.deadline = timer;
    return new Promise<T>((resolve, reject) => {
      this.interrupt = reject;
      work().then(resolve, (error) => reject(error.name === 'Fault' ? error : this.socketFault(error)));
    }).finally(() => {
      timer.clear();
      this.deadline = undefined;
    });
  }

  private timeoutFault(): Fault {
    // A plain Redis takes the start of a TLS handshake for an unfinished command, and waits.
    const inHandshake =
      this.access.tls && this.client.status === 'connecting' && this.client.stream?.connecting === false;
    const hint = inHandshake ? ' It accepted the connection but not the TLS handshake. Does it use TLS?' : '';
    return new Fault('timeout', `${this.address} did not answer within ${this.access.timeoutMs} ms.${hint}`);
  }

  private garbageFault(): Fault {
    return new Fault('bad-reply', `${this.address} sent something that is not a Redis reply.`);
  }

  private closedFault(): Fault {
    return new Fault('disconnected', `${this.address} closed the connection.`);
  }

  /** ioredis quotes stray replies in its errors, and they may hold cached values, so only system errors pass. */
  private socketFault(error: Error): Fault {
    if ('code' in error) return connectionFault(error, this.address);
    if (error.message.includes('max number of clients')) return tooManyClients(this.address);
    if (/Connection is closed|isn't writeable/.test(error.message)) return this.closedFault();
    return this.garbageFault();
  }
}

export const tooManyClients = (address: string): Fault =>
  new Fault('too-many-connections', `${address} has reached its connection limit. Raise maxclients.`);
