import type { GroupsReply, PendingPage } from '@/lib/model/consumer-groups';
import type { Figure } from '@/lib/model/metrics';
import type { TopicKind } from '@/lib/model/pubsub';
import type { InDatabase } from './key-writer';

export interface ChannelName {
  name: Buffer;
  sharded: boolean;
}

/** What a subscription is to. */
export interface Topic {
  kind: TopicKind;
  name: Buffer;
}

export interface MessageListener {
  opened(): void;
  /** Must not block or throw, and copies what it keeps. */
  message(channel: Buffer, payload: Buffer): void;
}

export interface PendingRequest extends InDatabase {
  group: Buffer;
  consumer?: Buffer;
  cursor?: string;
}

/** Consumer groups and Pub/Sub. Every count leaves out the subscriptions that were made through `subscribe`. */
export interface Messaging {
  /** null for a missing key. */
  groups(key: Buffer, request: InDatabase): Promise<GroupsReply | null>;
  pending(key: Buffer, request: PendingRequest): Promise<PendingPage | null>;
  channels(): Promise<{ channels: ChannelName[]; patternSubscriptions: Figure }>;
  subscribers(channels: ChannelName[]): Promise<number[]>;
  /** Resolves on abort, and rejects if the subscription ends sooner. */
  subscribe(topic: Topic, listener: MessageListener, signal: AbortSignal): Promise<void>;
  /** Gives the number of this node's clients that received it. */
  publish(channel: ChannelName, message: Buffer): Promise<number>;
}
