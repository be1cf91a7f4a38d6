import type { ChannelOf } from '@/lib/config/channel-settings';
import { post, type Reply, waitOfSeconds } from './post';
import type { Message, Receiver, Result } from './receiver';
import { clip, colorOf, linkTo, paragraphsOf, subjectOf } from './wording';

const MOST_NODES = 5;
const MOST_IN_TITLE = 256;
const MOST_IN_DESCRIPTION = 4096;

/** A backslash before `:` also stops emoji, and a namespace such as `https://` from becoming a link. */
const escapeMarkdown = (text: string) => text.replace(/[\\*_~`|<>[\]()#@:-]/g, '\\$&');

export function discordBody(message: Message) {
  const paragraphs = paragraphsOf(message, MOST_NODES);
  const room = Math.floor(MOST_IN_DESCRIPTION / paragraphs.length) - 2;
  const embed = {
    title: clip(subjectOf(message), MOST_IN_TITLE, escapeMarkdown),
    description: paragraphs.map((text) => clip(text, room, escapeMarkdown)).join('\n\n'),
    color: colorOf(message),
  };
  // The link is not the embed's `url`: Discord refuses the whole message if it dislikes that one's host name.
  return { content: `<${linkTo(message.baseUrl, message.alerts)}>`, embeds: [embed], allowed_mentions: { parse: [] } };
}

function judge({ status, headers, text }: Reply): Partial<Result> | undefined {
  if (status === 404) return { verdict: 'gone', detail: 'Discord answered 404: the webhook no longer exists.' };
  // Discord bans an address that keeps using a dead token.
  if (status === 401) return { verdict: 'gone', detail: "Discord answered 401: the webhook's token is not valid." };
  const asked = status === 429 ? /"retry_after":\s*([\d.]+)/.exec(text)?.[1] : undefined;
  const spent = headers['x-ratelimit-remaining'] === '0' ? headers['x-ratelimit-reset-after'] : undefined;
  const waitMs = waitOfSeconds(asked ?? headers['retry-after'] ?? spent);
  return waitMs ? { waitMs } : undefined;
}

export const discord = (channel: ChannelOf<'discord'>): Receiver => ({
  groups: true,
  gapMs: 500,
  send(message, signal) {
    const url = new URL(channel.url);
    // Without this, Discord answers before it has saved the message, and reports no failure.
    url.searchParams.set('wait', 'true');
    return post({ url, body: JSON.stringify(discordBody(message)), signal, judge });
  },
});
