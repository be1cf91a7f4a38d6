import type { ChannelSettings } from '@/lib/config/channel-settings';
import type { Alert } from '@/lib/model/alert';
import type { Delivery } from '@/lib/model/channel';
import type { Message, Receiver, Result } from '../channels/receiver';
import { receiverOf } from '../channels/receiver-of';
import { companionsOf } from './grouping';
import type { Ledger, Parcel } from './ledger';

export interface Pace {
  firstRetryMs: number;
  longestRetryMs: number;
  remindMs: number;
}

export interface Surroundings {
  ledger: Ledger;
  pace: Pace;
  baseUrl(): string;
  groupWaitMs(): number;
  /** The firing alerts that the channel has been told of. */
  known(channel: ChannelSettings): Alert[];
  onTrouble(delivery: Delivery): void;
}

const outcomes = { delivered: 'delivered', retry: 'retrying', refused: 'failed', gone: 'failed' } as const;

/** Sends one channel's parcels, one message at a time and in order. */
export class Courier {
  private readonly receiver: Receiver;
  private readonly stopping = new AbortController();
  private timer: NodeJS.Timeout | undefined;
  private busy = false;
  /** On the monotonic clock, as is `remindAt`. */
  private quietUntil = 0;
  private remindAt: number;
  private failures = 0;
  /** Why the receiver must not be called again. */
  private gone: string | null = null;

  constructor(
    readonly channel: ChannelSettings,
    private readonly around: Surroundings,
  ) {
    this.receiver = receiverOf(channel);
    this.remindAt = performance.now() + around.pace.firstRetryMs;
  }

  wake(afterMs = 0): void {
    if (this.busy || this.stopping.signal.aborted) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.work(), Math.max(afterMs, this.quietUntil - performance.now())).unref();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.stopping.abort();
  }

  /** Goes past the queue and is not retried. */
  async test(message: Message): Promise<Delivery> {
    const { verdict, detail } = await this.send(message);
    if (verdict === 'delivered') {
      this.gone = null;
      if (this.failures > 0) this.quietUntil = 0;
      this.wake();
    }
    return this.around.ledger.record(this.channel.id, message, verdict === 'delivered' ? verdict : 'failed', detail);
  }

  private async send(message: Message): Promise<Result> {
    try {
      return await this.receiver.send(message, this.stopping.signal);
    } catch {
      return { verdict: 'refused', detail: 'The message could not be composed.' };
    }
  }

  private async work(): Promise<void> {
    this.busy = true;
    const [first, ...later] = this.around.ledger.waiting(this.channel.id);
    const nextInMs = first ? await this.deliver(first, later) : await this.remind();
    this.busy = false;
    if (this.around.ledger.waiting(this.channel.id).length > 0) this.wake(first ? nextInMs : 0);
    else if (this.receiver.remind) this.wake(nextInMs);
  }

  /** Gives the time until there is more to do. */
  private async deliver(first: Parcel, later: Parcel[]): Promise<number> {
    const { ledger, baseUrl, groupWaitMs, onTrouble } = this.around;
    const age = Date.now() - first.queuedAt;
    if (this.receiver.groups && age >= 0 && age < groupWaitMs()) return groupWaitMs() - age;
    // Chosen by when they were queued, so that a retry, even after a restart, says the same under the same id.
    const near = this.receiver.groups ? later.filter(({ queuedAt }) => queuedAt < first.queuedAt + groupWaitMs()) : [];
    const companions = companionsOf(first, near);
    const { deliveryId, kind, was } = first;
    const alerts: Message['alerts'] = [first.alert, ...companions.map(({ alert }) => alert)];
    const message = { deliveryId, kind, alerts, was, baseUrl: baseUrl() };

    const result: Result = this.gone ? { verdict: 'gone', detail: this.gone } : await this.send(message);
    if (this.stopping.signal.aborted) return 0;
    if (result.verdict === 'gone') this.gone = result.detail;
    if (result.verdict !== 'retry') ledger.remove([first, ...companions]);
    const delivery = ledger.record(this.channel.id, message, outcomes[result.verdict], result.detail);
    ledger.save();
    if (delivery.outcome === 'failed' || (delivery.outcome === 'retrying' && this.failures === 0)) onTrouble(delivery);
    this.rest(result);
    return 0;
  }

  private async remind(): Promise<number> {
    if (!this.receiver.remind) return 0;
    if (performance.now() < this.remindAt) return this.remindAt - performance.now();
    const { ledger, pace, known, baseUrl, onTrouble } = this.around;
    const firing = known(this.channel);
    if (ledger.waiting(this.channel.id).length > 0) return 0;
    const [alert, ...others] = [...firing, ...(this.receiver.endsToRepeat?.(firing) ?? [])];
    if (alert) {
      const alerts: Message['alerts'] = [alert, ...others];
      const result = await this.receiver.remind(alerts, baseUrl(), this.stopping.signal);
      if (this.stopping.signal.aborted) return 0;
      // Reminders would flood the log, so they share one line, which only trouble and its end rewrite.
      if (result.verdict !== 'delivered' || this.failures > 0) {
        const message = { deliveryId: `reminder-${this.channel.id}`, kind: 'repeated' as const, alerts };
        const delivery = ledger.record(this.channel.id, message, outcomes[result.verdict], result.detail);
        ledger.save();
        if (this.failures === 0) onTrouble(delivery);
      }
      this.rest(result);
      if (result.verdict === 'retry') return 0;
    }
    this.remindAt = performance.now() + pace.remindMs;
    return pace.remindMs;
  }

  private rest({ verdict, waitMs = 0 }: Result): void {
    const { firstRetryMs, longestRetryMs } = this.around.pace;
    this.failures = verdict === 'retry' ? this.failures + 1 : 0;
    const backOffMs = this.failures && Math.min(firstRetryMs * 2 ** (this.failures - 1), longestRetryMs);
    this.quietUntil = performance.now() + Math.max(backOffMs, waitMs, this.receiver.gapMs ?? 0);
  }
}
