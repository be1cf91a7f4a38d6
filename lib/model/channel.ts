import { z } from 'zod';
import { Severity } from './alert';

export const ChannelType = z.enum(['webhook', 'slack', 'discord', 'pagerduty', 'alertmanager', 'email']);
export type ChannelType = z.infer<typeof ChannelType>;

export const MailTls = z.enum(['auto', 'starttls', 'implicit', 'none']);

const kept = 'Left out, the stored one is kept; empty, it is removed';

/** A channel as the browser writes it. Which fields apply depends on `type`, as in the settings file. */
export const ChannelDraft = z.strictObject({
  id: z.string(),
  type: ChannelType,
  clusters: z.array(z.string()).optional(),
  minSeverity: Severity.optional(),
  url: z.string().optional().describe(kept),
  secret: z.string().optional().describe(kept),
  headers: z.record(z.string(), z.string()).optional().describe(kept),
  routingKey: z.string().optional().describe(kept),
  password: z.string().optional().describe(kept),
  labels: z.record(z.string(), z.string()).optional(),
  host: z.string().optional(),
  port: z.number().optional(),
  tls: MailTls.optional(),
  ca: z.string().optional(),
  username: z.string().optional(),
  from: z.string().optional(),
  to: z.array(z.string()).optional(),
});
export type ChannelDraft = z.infer<typeof ChannelDraft>;

const secretFields = { url: true, secret: true, headers: true, routingKey: true, password: true } as const;
export const ChannelSecret = ChannelDraft.pick(secretFields).keyof();
export type ChannelSecret = z.infer<typeof ChannelSecret>;

export const ChannelEntry = z.object({
  ...ChannelDraft.omit(secretFields).shape,
  origin: z.enum(['fixed', 'saved', 'shadowed']),
  destination: z.string().describe("The receiver's host, or the mail's recipients"),
  secrets: z.array(ChannelSecret).describe('Which are stored'),
});
export type ChannelEntry = z.infer<typeof ChannelEntry>;

export const ChannelsReply = z.object({
  channels: z.array(ChannelEntry.extend({ waiting: z.number().describe('Notices that have yet to be sent') })),
  problem: z.string().nullable(),
});

export const Delivery = z.object({
  id: z.string().describe('The `deliveryId`'),
  time: z.number().describe('Of the latest attempt'),
  channel: z.string(),
  kind: z.enum(['fired', 'escalated', 'repeated', 'acknowledged', 'resolved', 'test']),
  subject: z.string(),
  alerts: z.array(z.string()).describe('The ids of the alerts in the message'),
  outcome: z.enum(['delivered', 'retrying', 'failed', 'dropped']),
  attempts: z.number(),
  detail: z.string().nullable(),
});
export type Delivery = z.infer<typeof Delivery>;

export const DeliveriesReply = z.object({ deliveries: z.array(Delivery).describe('Latest first') });
