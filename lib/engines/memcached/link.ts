import type { Capabilities, Capability } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import { capabilitiesOf, type Probe, probe } from './capabilities';
import type { Dialer } from './dialer';
import { type Command, Pipeline } from './pipeline';

/** The one ordered connection to a node: opened on first use, probed, and replaced by the first call after a drop. */
export class Link {
  /** What the latest connection found out. */
  known: Probe = { settings: {}, capabilities: capabilitiesOf({}) };
  private current: { pipeline: Pipeline; ready: Promise<Pipeline> } | null = null;
  private closed: Fault | null = null;

  constructor(private readonly dialer: Dialer) {}

  async ready(): Promise<Pipeline> {
    if (this.closed) throw this.closed;
    if (!this.current?.pipeline.isOpen) {
      const pipeline = new Pipeline(this.dialer);
      this.current = { pipeline, ready: this.greet(pipeline) };
    }
    return this.current.ready;
  }

  async send<T>(command: Command<T>): Promise<T> {
    return (await this.ready()).send(command);
  }

  /** Records what a command found out. The command is still tried next time, as a server can change while it runs. */
  learn(name: keyof Capabilities, capability: Capability): void {
    this.known = { ...this.known, capabilities: { ...this.known.capabilities, [name]: capability } };
  }

  close(): void {
    this.closed = new Fault('disconnected', `Cachescope has closed its connection to ${this.dialer.address}.`);
    this.current?.pipeline.drop(this.closed);
  }

  private async greet(pipeline: Pipeline): Promise<Pipeline> {
    this.known = await probe(pipeline);
    return pipeline;
  }
}
