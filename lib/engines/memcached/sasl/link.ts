import { connectionFault } from '@/lib/engines/connection-fault';
import type { Access } from '@/lib/engines/endpoint';
import { Turns } from '@/lib/engines/turns';
import type { Capabilities } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import type { Figure } from '@/lib/model/metrics';
import { type Stats, StatsGroup } from '@/lib/model/stats';
import { capabilitiesOf, statsGroupsOf, statsRefused } from '../capabilities';
import type { Dialer } from '../dialer';
import { nullIfRefused } from '../reply-faults';
import { ValueLane } from '../value-lane';
import { type BinaryCommand, Channel } from './channel';
import { statsCommand } from './commands';
import { logIn } from './login';

const textOnly = (what: string, otherwise = '') => ({
  available: false,
  reason: `This server speaks only the binary protocol, as SASL requires, and that cannot ${what}. Start it with -Y (a password file) in place of -S or -B binary${otherwise}.`,
});

const binaryCapabilitiesOf = (settings: Stats): Capabilities => ({
  ...capabilitiesOf(settings),
  keys: textOnly('list keys', ', or look a key up by its exact name'),
  connections: textOnly('list connections'),
  traffic: textOnly('watch traffic'),
});

/** The poll's binary connection to a node: opened on first use, logged in, and replaced by the first call after a drop. */
export class SaslLink {
  settings: Stats = {};
  statsGroups: readonly StatsGroup[] = StatsGroup.options;
  capabilities = binaryCapabilitiesOf({});
  /** Keeps a poll apart from a read on the other socket. */
  readonly turns = new Turns();
  private readonly lane = new ValueLane(this.turns);
  private values: SaslLink | null = null;
  private current: { channel: Channel; ready: Promise<Channel> } | null = null;
  private closed: Fault | null = null;

  constructor(
    private readonly dialer: Dialer,
    private readonly access: Access,
    private readonly onDrop: () => void,
  ) {}

  async ready(): Promise<Channel> {
    if (this.closed) throw this.closed;
    if (!this.current?.channel.isOpen) {
      const channel = new Channel(this.dialer, this.access, this.onDrop);
      this.current = { channel, ready: this.greet(channel) };
    }
    return this.current.ready;
  }

  async send<T>(command: BinaryCommand<T>): Promise<T> {
    return (await this.ready()).send(command);
  }

  /** Reads a value, off the poll's socket. */
  async fetch<T extends { length: Figure } | null>(command: BinaryCommand<T>): Promise<T> {
    await this.ready();
    this.values ??= new SaslLink(this.dialer, this.access, () => {});
    const channel = await this.values.ready();
    channel.patient = true;
    return this.lane.read(null, (counted) =>
      channel.send({
        ...command,
        onStatus(status) {
          command.onStatus?.(status);
          counted();
        },
      }),
    );
  }

  close(): void {
    this.values?.close();
    this.closed = new Fault('disconnected', `Cachescope has closed its connection to ${this.dialer.address}.`);
    this.current?.channel.drop(this.closed);
  }

  private async greet(channel: Channel): Promise<Channel> {
    try {
      await logIn(channel, this.dialer.address, this.access);
      const ask = (group: StatsGroup) => channel.send(statsCommand(group, (stats) => stats)).catch(nullIfRefused);
      const [general, settings, slabs] = await Promise.all([ask('general'), ask('settings'), ask('slabs')]);
      this.settings = settings ?? {};
      this.statsGroups = statsGroupsOf({ kind: 'memcached', version: general?.version ?? null });
      this.capabilities = binaryCapabilitiesOf(this.settings);
      if (!general) this.capabilities.stats = statsRefused('general');
      if (!slabs) this.capabilities.slabs = statsRefused('slabs');
      return channel;
    } catch (error) {
      channel.drop(connectionFault(error, this.dialer.address));
      throw error;
    }
  }
}
