import { randomUUID } from 'node:crypto';
import type { Severity } from '@/lib/model/alert';
import type { Delivery } from '@/lib/model/channel';
import type { Store } from '@/lib/store/store';
import type { Message } from '../channels/receiver';
import { subjectOf } from '../channels/wording';
import type { Notice } from '../notice';
import { MirroredTable } from './mirrored-table';

export const MOST_WAITING = 1000;
const MOST_LOGGED = 500;

/** A notice on its way to one channel. */
export interface Parcel extends Notice {
  deliveryId: string;
  channel: string;
  queuedAt: number;
  was: Severity | null;
}

interface Announced {
  channel: string;
  alert: string;
  severity: Severity;
}

/** What waits for each channel, which open alerts each has been told of, and how the latest deliveries went. */
export class Ledger {
  private readonly parcels: MirroredTable<Parcel>;
  private readonly announced: MirroredTable<Announced>;
  private readonly log: MirroredTable<Delivery>;

  constructor(private readonly store: Store) {
    this.parcels = new MirroredTable(store, 'outbox');
    this.announced = new MirroredTable(store, 'announced');
    this.log = new MirroredTable(store, 'deliveries');
  }

  /** Oldest first. */
  waiting = (channel?: string): Parcel[] =>
    this.parcels.values().filter((parcel) => channel === undefined || parcel.channel === channel);

  severityTold = (channel: string, alert: string): Severity | null =>
    this.announced.get(`${channel}/${alert}`)?.severity ?? null;

  deliveries = (): Delivery[] =>
    this.log
      .values()
      .reverse()
      .sort((a, b) => b.time - a.time);

  attemptsAt = (deliveryId: string): number => this.log.get(deliveryId)?.attempts ?? 0;

  add(channel: string, { kind, alert }: Notice): void {
    const waiting = this.waiting(channel);
    if (kind === 'repeated' && waiting.some((parcel) => parcel.alert.id === alert.id)) return;
    const deliveryId = randomUUID();
    const was = this.severityTold(channel, alert.id);
    this.parcels.set(deliveryId, { deliveryId, channel, queuedAt: Date.now(), kind, alert, was });
    const key = `${channel}/${alert.id}`;
    if (kind === 'resolved') this.announced.delete(key);
    else this.announced.set(key, { channel, alert: alert.id, severity: alert.severity });
    if (waiting.length >= MOST_WAITING) this.makeRoom(waiting);
  }

  /** An alert that came and went unheard is the least missed. The first parcel may be on the wire, so it stays. */
  private makeRoom([, ...waiting]: Parcel[]): void {
    const ended = new Set(waiting.filter(({ kind }) => kind === 'resolved').map(({ alert }) => alert.id));
    const least = waiting.find(({ was, alert }) => was === null && ended.has(alert.id)) ?? waiting[0];
    const parcels = waiting.filter(({ alert }) => alert.id === least?.alert.id);
    this.drop(parcels, `More than ${MOST_WAITING} notices were waiting.`);
  }

  remove(parcels: Parcel[]): void {
    for (const { deliveryId } of parcels) this.parcels.delete(deliveryId);
  }

  drop(parcels: Parcel[], detail: string): void {
    this.remove(parcels);
    for (const { channel, deliveryId, kind, alert } of parcels) {
      this.record(channel, { deliveryId, kind, alerts: [alert] }, 'dropped', detail);
    }
  }

  forgetAnnounced(isStale: (announced: Announced) => boolean): void {
    for (const { channel, alert } of this.announced.values().filter(isStale)) {
      this.announced.delete(`${channel}/${alert}`);
    }
  }

  /** A delivery has one line in the log, however many attempts it takes. */
  record(
    channel: string,
    message: Pick<Message, 'deliveryId' | 'kind' | 'alerts'>,
    outcome: Delivery['outcome'],
    detail: string | null,
  ): Delivery {
    const { deliveryId: id, kind } = message;
    const attempts = this.attemptsAt(id) + (outcome === 'dropped' ? 0 : 1);
    const alerts = kind === 'test' ? [] : message.alerts.map((alert) => alert.id);
    const subject = subjectOf(message);
    const delivery = { id, time: Date.now(), channel, kind, subject, alerts, outcome, attempts, detail };
    this.log.set(id, delivery);
    for (const old of this.deliveries().slice(MOST_LOGGED)) this.log.delete(old.id);
    return delivery;
  }

  /** Writes every change so far, in one transaction with `alongside`. */
  save(alongside?: () => void): void {
    const tables = [this.parcels, this.announced, this.log];
    const saved = this.store.write('alerts', () => {
      alongside?.();
      for (const table of tables) table.write();
    });
    if (saved) for (const table of tables) table.committed();
  }
}
