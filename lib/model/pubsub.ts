import { z } from 'zod';
import { Job } from './job';
import { Guessed, LayerName } from './layers';
import { Bytes } from './members';
import { Figure } from './metrics';

export const KEPT_MESSAGES = 200;

export const PubSubChannelsQuery = z.object({
  contains: z.string().max(1024).optional().describe('Found literally in the name'),
});

export const PubSubChannel = z.object({
  name: z.string(),
  base64: z.string().nullable().describe('The exact name; null if it is over 1,024 bytes'),
  sharded: z.boolean(),
  subscribers: z.number().describe("On all nodes, without this Cachescope's own"),
});
export type PubSubChannel = z.infer<typeof PubSubChannel>;

export const PubSubChannels = z.object({
  channels: z.array(PubSubChannel).describe('The first 1,000 by name, most subscribers first'),
  truncated: z.boolean(),
  patternSubscriptions: Figure.describe("Without Cachescope's own; null where the clients cannot be listed"),
  problems: z.array(z.object({ node: z.string(), message: z.string() })).describe('The nodes that are left out'),
});
export type PubSubChannels = z.infer<typeof PubSubChannels>;

export const TopicKind = z.enum(['channel', 'pattern', 'sharded']);
export type TopicKind = z.infer<typeof TopicKind>;

export const SubscriptionRequest = z.strictObject({
  kind: TopicKind.default('channel'),
  name: Bytes,
  seconds: z.number().min(0.1).max(900).default(300),
});
export type SubscriptionRequest = z.infer<typeof SubscriptionRequest>;

export const SubscriptionResult = z.object({
  kind: TopicKind,
  name: z.string(),
  messages: z.number().describe('All that arrived, kept or not'),
  bytes: z.number(),
});
export type SubscriptionResult = z.infer<typeof SubscriptionResult>;

export const Message = z.object({
  number: z.number().describe('Counts from 1, so a gap is messages that were not kept'),
  time: z.number().describe('When it reached Cachescope'),
  node: z.string(),
  channel: z.string(),
  bytes: z.number(),
  layers: z.array(LayerName),
  guessed: Guessed,
  text: z.string().describe('Decoded'),
  truncated: z.boolean(),
});
export type Message = z.infer<typeof Message>;

export const MessagesQuery = z.object({
  after: z.coerce.number().int().min(0).default(0).describe('The number of the last message that was read'),
});

export const MessagesReply = z.object({
  job: Job.extend({ result: SubscriptionResult }),
  messages: z.array(Message).describe('Oldest first'),
  more: z.boolean().describe('Decoding took its time, and later messages are waiting'),
});
export type MessagesReply = z.infer<typeof MessagesReply>;

export const Publication = z.strictObject({
  channel: Bytes,
  message: Bytes,
  sharded: z.boolean().default(false),
  node: z.string().optional().describe('Needed where there are several primaries that are no Redis Cluster'),
});
export type Publication = z.infer<typeof Publication>;

export const Published = z.object({
  node: z.string(),
  receivers: z.number().describe("On that node only, without this Cachescope's own subscriptions"),
});
