import type { Alert, Severity } from '@/lib/model/alert';
import type { Delivery } from '@/lib/model/channel';

/** What one request or mail says. Its alerts share a cluster and a rule. */
export interface Message {
  /** A retry repeats it. */
  deliveryId: string;
  kind: Delivery['kind'];
  alerts: [Alert, ...Alert[]];
  /** The severity with which the channel last heard of the first alert. */
  was: Severity | null;
  /** The dashboard's address, with no slash at the end. */
  baseUrl: string;
}

export interface Result {
  /** `refused`: a retry would fare no better. `gone`: nor would any other message. */
  verdict: 'delivered' | 'retry' | 'refused' | 'gone';
  /** Safe to show: it holds no secret and none of the receiver's own text. */
  detail: string | null;
  /** How long the receiver asked to be left alone. */
  waitMs?: number;
}

export interface Receiver {
  /** People read it, so the nodes of a cluster share a message. */
  groups?: true;
  /** The least time between two messages. */
  gapMs?: number;
  send(message: Message, signal: AbortSignal): Promise<Result>;
  /** For a receiver that forgets an alert unless it is reminded. */
  remind?(alerts: Alert[], baseUrl: string, signal: AbortSignal): Promise<Result>;
  /** Alerts that have ended, and are due to go with a reminder once more. */
  endsToRepeat?(firing: Alert[]): Alert[];
}

export const DEADLINE_MS = 10_000;
