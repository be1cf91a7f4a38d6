import type { ChannelOf } from '@/lib/config/channel-settings';
import { post, type Reply } from './post';
import type { Message, Receiver } from './receiver';
import { clip, escapeMarkup, linkTo, paragraphsOf, subjectOf } from './wording';

const MOST_NODES = 10;
const MOST_IN_HEADER = 150;
const MOST_IN_SECTION = 3000;

const plain = (text: string, most: number) => ({
  type: 'plain_text',
  text: clip(text, most, escapeMarkup),
  emoji: false,
});

/** Slack has no escape for its formatting marks, so whatever came from a cache goes as `plain_text`. */
export function slackBody(message: Message) {
  const link = `<${escapeMarkup(linkTo(message.baseUrl, message.alerts))}|Open in Cachescope>`;
  return {
    text: clip(subjectOf(message), MOST_IN_SECTION, escapeMarkup),
    mrkdwn: false,
    unfurl_links: false,
    blocks: [
      { type: 'header', text: plain(subjectOf(message), MOST_IN_HEADER) },
      ...paragraphsOf(message, MOST_NODES).map((text) => ({ type: 'section', text: plain(text, MOST_IN_SECTION) })),
      { type: 'section', text: { type: 'mrkdwn', text: link, verbatim: true } },
    ],
  };
}

const KNOWN_REFUSALS = [
  ...['invalid_payload', 'invalid_token', 'invalid_blocks', 'action_prohibited', 'posting_to_general_channel_denied'],
  ...['channel_not_found', 'channel_is_archived', 'user_not_found'],
  ...['no_active_hooks', 'no_service', 'no_service_id', 'no_team', 'team_disabled'],
];

const judge = ({ status, text }: Reply) =>
  KNOWN_REFUSALS.includes(text) ? { detail: `Slack answered ${status} ${text}.` } : undefined;

export const slack = ({ url }: ChannelOf<'slack'>): Receiver => ({
  groups: true,
  gapMs: 1000,
  send: (message, signal) => post({ url, body: JSON.stringify(slackBody(message)), signal, judge }),
});
