import { z } from 'zod';
import { Severity } from '@/lib/model/alert';
import { MailTls } from '@/lib/model/channel';
import { Id } from './cluster-settings';
import { Pem, Secret } from './marks';

const PAGERDUTY_URL = 'https://events.pagerduty.com/v2/enqueue';
const OWN_HEADERS = /^(host|connection|transfer-encoding|content-(length|type)|x-cachescope-.*)$/i;
const OWN_LABELS = ['alertname', 'cluster', 'instance', 'severity'];

function isWebUrl(text: string): boolean {
  try {
    const { protocol, username, password } = new URL(text);
    decodeURIComponent(username + password);
    return protocol === 'http:' || protocol === 'https:';
  } catch {
    return false;
  }
}

const Url = Secret.refine(isWebUrl, 'Write a whole http:// or https:// URL').meta({ secret: true });
const Token = Secret.min(1, 'It is empty').meta({ secret: true });
const HeaderValue = Secret.regex(/^[\t -~]*$/, 'A header holds one line of ASCII').meta({ secret: true });

const Headers = z
  .record(z.string(), HeaderValue)
  .refine(
    (headers) => Object.keys(headers).every((name) => /^[\w-]+$/.test(name) && !OWN_HEADERS.test(name)),
    'A header is named with letters, digits and dashes, and is none that Cachescope sets itself',
  );

const Labels = z
  .record(z.string(), z.string())
  .refine(
    (labels) => Object.keys(labels).every((name) => /^[A-Za-z_]\w*$/.test(name) && !OWN_LABELS.includes(name)),
    `A label is named with letters, digits and _, and is none of ${OWN_LABELS.join(', ')}`,
  );

const Mailbox = z
  .string()
  .regex(
    /^(?:[^\s@<>,;]+@[^\s@<>,;]+|[^\p{Cc}@<>,;]*<[^\s@<>,;]+@[^\s@<>,;]+>)$/u,
    'Write one address: ops@example.com, or Ops <ops@example.com>',
  );

const common = {
  id: Id,
  clusters: z.array(Id).min(1, 'Name a cluster, or leave this out for all of them').optional(),
  minSeverity: Severity.optional(),
};

export const ChannelSettings = z.discriminatedUnion('type', [
  z.strictObject({
    ...common,
    type: z.literal('webhook'),
    url: Url,
    secret: Token.optional(),
    headers: Headers.optional(),
  }),
  z.strictObject({ ...common, type: z.literal('slack'), url: Url }),
  z.strictObject({ ...common, type: z.literal('discord'), url: Url }),
  z.strictObject({ ...common, type: z.literal('pagerduty'), routingKey: Token, url: Url.default(PAGERDUTY_URL) }),
  z.strictObject({
    ...common,
    type: z.literal('alertmanager'),
    url: Url,
    headers: Headers.optional(),
    labels: Labels.optional(),
  }),
  z
    .strictObject({
      ...common,
      type: z.literal('email'),
      host: z.string().regex(/^([\w.-]+|[\da-f]*:[\da-f]*:[\da-f:.]*)$/i, 'Write a host name alone, without a port'),
      port: z.int().min(1).max(65_535).default(587),
      tls: MailTls.default('auto'),
      ca: Pem.optional(),
      username: z.string().optional(),
      password: Token.optional(),
      from: Mailbox,
      to: z.array(Mailbox).min(1, 'Name a recipient').max(50, 'At most 50 recipients'),
    })
    .refine(({ username, password }) => !username === !password, 'A username and a password go together'),
]);
export type ChannelSettings = z.infer<typeof ChannelSettings>;
export type ChannelOf<Type extends ChannelSettings['type']> = Extract<ChannelSettings, { type: Type }>;

export const ChannelListSettings = z.array(ChannelSettings).superRefine((channels, context) => {
  for (const [at, { id }] of channels.entries()) {
    if (channels.findIndex((other) => other.id === id) === at) continue;
    context.addIssue({ code: 'custom', path: [at, 'id'], message: `Two channels have the id "${id}"` });
  }
});
