import { Turns } from '@/lib/engines/turns';
import type { Capabilities, Capability } from '@/lib/model/cluster';
import { Fault, isFault } from '@/lib/model/fault';
import type { Figure } from '@/lib/model/metrics';
import type { Dialer } from './dialer';
import { isTwemproxy, tlsExpected } from './hang-up';
import { logIn } from './login';
import { type Command, Pipeline } from './pipeline';
import { assumed, type Probe, probe } from './probe';
import { LINE, type Reply } from './reply-reader';
import { ValueLane } from './value-lane';

/** The same reply, which calls `begun` once its first line has been taken. */
function* announcing<T>(reply: Reply<T>, begun: () => void): Reply<T> {
  reply.next();
  let step = reply.next(yield LINE);
  begun();
  while (!step.done) step = reply.next(yield step.value);
  return step.value;
}

/** The poll's ordered connection to a node: opened on first use, probed, and replaced by the first call after a drop. */
export class Link {
  /** What the latest connection found out. */
  known: Probe = assumed({ kind: 'memcached', version: null });
  private pipeline: Pipeline | null = null;
  private greeting: Promise<Pipeline> | null = null;
  private closed: Fault | null = null;
  /** Keeps a poll apart from a read on another socket, which it could otherwise count as the application's. */
  readonly turns = new Turns();
  readonly lane = new ValueLane(this.turns);
  private values: { pipeline: Pipeline; ready: Promise<void> } | null = null;

  constructor(readonly dialer: Dialer) {}

  async ready(): Promise<Pipeline> {
    if (this.closed) throw this.closed;
    if (!this.greeting && this.pipeline?.isOpen) return this.pipeline;
    this.greeting ??= this.greet().finally(() => {
      this.greeting = null;
    });
    return this.greeting;
  }

  async send<T>(command: Command<T>): Promise<T> {
    return (await this.ready()).send(command);
  }

  /** Connects, and says what answers there. */
  async probed(): Promise<Probe> {
    await this.ready();
    return this.known;
  }

  /** Rejects with the reason if the node lacks the capability. */
  async require(name: keyof Capabilities): Promise<void> {
    const { available, reason = '' } = (await this.probed()).capabilities[name];
    if (!available) throw new Fault('unsupported', reason);
  }

  /** Reads a value of about `bytes`, off the poll's socket. */
  async fetch<T extends { length: Figure } | null>(command: Command<T>, bytes: Figure): Promise<T> {
    const pipeline = await this.valuePipeline();
    return this.lane.read(bytes, (counted) => pipeline.send({ ...command, reply: announcing(command.reply, counted) }));
  }

  /** Sends a command that reads no value on the socket that values use. */
  async sendBesideValues<T>(command: Command<T>): Promise<T> {
    return (await this.valuePipeline()).send(command);
  }

  /** Records what a command found out. The command is still tried next time, as a server can change while it runs. */
  learn(name: keyof Capabilities, capability: Capability): void {
    this.known = { ...this.known, capabilities: { ...this.known.capabilities, [name]: capability } };
  }

  close(): void {
    this.closed = new Fault('disconnected', `Cachescope has closed its connection to ${this.dialer.address}.`);
    this.pipeline?.drop(this.closed);
    this.values?.pipeline.drop(this.closed);
    this.dialer.destroyAll();
  }

  private async valuePipeline(): Promise<Pipeline> {
    await this.ready();
    if (this.closed) throw this.closed;
    if (!this.values?.pipeline.isOpen) {
      const pipeline = new Pipeline(this.dialer);
      pipeline.patient = true;
      const ready = this.known.identity.kind === 'twemproxy' ? Promise.resolve() : logIn(pipeline, this.dialer);
      ready.catch((fault: Fault) => pipeline.drop(fault));
      this.values = { pipeline, ready };
    }
    const { pipeline, ready } = this.values;
    await ready;
    return pipeline;
  }

  private open(): Pipeline {
    if (this.closed) throw this.closed;
    this.hangUp();
    this.pipeline = new Pipeline(this.dialer);
    return this.pipeline;
  }

  private hangUp(): void {
    this.pipeline?.drop(new Fault('disconnected', `The connection to ${this.dialer.address} was given up.`));
  }

  private async greet(): Promise<Pipeline> {
    const pipeline = this.open();
    try {
      await logIn(pipeline, this.dialer);
      this.known = await probe(pipeline);
      return pipeline;
    } catch (error) {
      if (isFault(error, 'disconnected') && (await isTwemproxy(this.open()))) {
        this.known = assumed({ kind: 'twemproxy', version: null });
        return this.open();
      }
      this.hangUp();
      // A TLS server meets plain text with a reset, or with an alert that reads as garbage.
      const mayBeTls = !this.closed && isFault(error, 'disconnected', 'bad-reply');
      throw (mayBeTls && (await tlsExpected(this.dialer))) || error;
    }
  }
}
