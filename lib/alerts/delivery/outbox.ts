import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { ChannelSettings } from '@/lib/config/channel-settings';
import { type Alert, severityRank } from '@/lib/model/alert';
import type { Delivery } from '@/lib/model/channel';
import { Fault } from '@/lib/model/fault';
import type { Store } from '@/lib/store/store';
import type { Announcer, Notice } from '../notice';
import { Courier, type Pace } from './courier';
import { groupWaitOf } from './grouping';
import { Ledger } from './ledger';
import { testAlert } from './test-alert';

export interface OutboxSources {
  channels(): ChannelSettings[];
  firing(): Alert[];
  baseUrl(): string;
  pollMs(): number;
  /** A delivery failed for good, or its channel has begun to fail. */
  onTrouble(delivery: Delivery): void;
}

/** When one of a pair resolves early, Alertmanager has no alert until the other reminds it, so reminders are frequent. */
const USUAL_PACE: Pace = { firstRetryMs: 1000, longestRetryMs: 60_000, remindMs: 10_000 };
/** A channel may be missing only because of a slip in the settings, so its notices wait this long for it. */
const ORPHANS_KEPT_MS = 24 * 3_600_000;

/** Delivers every notice at least once, and in order for each channel. Nothing is sent before the first `sync`. */
export class Outbox implements Announcer {
  private readonly ledger: Ledger;
  private readonly couriers = new Map<string, Courier>();
  private stopped = false;

  constructor(
    store: Store,
    private readonly sources: OutboxSources,
    private readonly pace = USUAL_PACE,
  ) {
    this.ledger = new Ledger(store);
  }

  announce(notices: Notice[], saveState: () => void): void {
    const channels = notices.length ? this.sources.channels() : [];
    for (const notice of notices) {
      for (const channel of channels) if (this.isFor(channel, notice)) this.ledger.add(channel.id, notice);
      if (notice.kind === 'resolved') this.ledger.forgetAnnounced(({ alert }) => alert === notice.alert.id);
    }
    this.ledger.save(saveState);
    for (const courier of this.couriers.values()) courier.wake();
  }

  /** Whoever heard of an alert hears how it goes on, whatever the filters say by then; nobody else hears its end. */
  private isFor({ id, clusters, minSeverity = 'info' }: ChannelSettings, { kind, alert }: Notice): boolean {
    if (this.ledger.severityTold(id, alert.id)) return true;
    if (kind === 'resolved' || kind === 'acknowledged') return false;
    return (
      (clusters?.includes(alert.cluster) ?? true) &&
      severityRank(alert.severity) >= severityRank(minSeverity) &&
      (alert.channels?.includes(id) ?? true)
    );
  }

  /** Takes on the channels as they now are. A changed one keeps its queue, and is tried at once. */
  sync(): void {
    if (this.stopped) return;
    const channels = this.sources.channels();
    for (const [id, courier] of this.couriers) {
      if (channels.some((channel) => isDeepStrictEqual(channel, courier.channel))) continue;
      courier.stop();
      this.couriers.delete(id);
    }
    for (const channel of channels.filter(({ id }) => !this.couriers.has(id))) {
      const courier = new Courier(channel, {
        ledger: this.ledger,
        pace: this.pace,
        baseUrl: () => this.baseUrl(),
        groupWaitMs: () => groupWaitOf(this.sources.pollMs()),
        known: (asking) => this.known(asking),
        onTrouble: (delivery) => this.sources.onTrouble(delivery),
      });
      this.couriers.set(channel.id, courier);
      courier.wake();
    }
    const orphans = this.ledger
      .waiting()
      .filter(({ channel, queuedAt }) => !this.couriers.has(channel) && Date.now() - queuedAt > ORPHANS_KEPT_MS);
    this.ledger.drop(orphans, 'The channel is no longer in the settings.');
    if (orphans.length > 0) this.ledger.save();
  }

  private baseUrl = () => this.sources.baseUrl().replace(/\/+$/, '');

  /** On the way, it queues what was already firing when the channel was added. */
  private known(channel: ChannelSettings): Alert[] {
    return this.sources.firing().flatMap((alert) => {
      const severity = this.ledger.severityTold(channel.id, alert.id);
      if (severity) return { ...alert, severity };
      const notice: Notice = { kind: 'fired', alert };
      if ((alert.silencedUntil ?? 0) <= Date.now() && this.isFor(channel, notice)) {
        this.ledger.add(channel.id, notice);
        this.ledger.save();
      }
      return [];
    });
  }

  /** Drops what waits for a channel that was removed on purpose. */
  forget(channel: string): void {
    if (this.couriers.has(channel)) return;
    this.ledger.drop(this.ledger.waiting(channel), 'The channel was removed.');
    this.ledger.forgetAnnounced((announced) => announced.channel === channel);
    this.ledger.save();
  }

  async test(channel: string): Promise<Delivery> {
    const courier = this.couriers.get(channel);
    if (!courier) throw new Fault('not-found', `There is no channel "${channel}".`);
    const delivery = await courier.test({
      deliveryId: randomUUID(),
      kind: 'test',
      alerts: [testAlert()],
      was: null,
      baseUrl: this.baseUrl(),
    });
    if (!this.stopped) this.ledger.save();
    return delivery;
  }

  waiting = (channel: string): number => this.ledger.waiting(channel).length;

  deliveries = (): Delivery[] => this.ledger.deliveries();

  /** Cuts off what is on the wire. It is still in the outbox, and goes again after the next start. */
  stop(): void {
    this.stopped = true;
    for (const courier of this.couriers.values()) courier.stop();
  }
}
