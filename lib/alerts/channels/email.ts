import { connect, type Socket } from 'node:net';
import { createTransport } from 'nodemailer';
import type { ChannelOf } from '@/lib/config/channel-settings';
import { describeNetworkFailure } from '@/lib/model/network-failure';
import { DEADLINE_MS, type Message, type Receiver, type Result } from './receiver';
import { clip, escapeMarkup, linkTo, paragraphsOf, subjectOf } from './wording';

const MOST_NODES = 50;
const MOST_IN_SUBJECT = 200;
const IMPLICIT_TLS_PORT = 465;
/** A mail takes several round trips, and some servers delay their greeting on purpose. */
const MAIL_DEADLINE_MS = 3 * DEADLINE_MS;

function contentOf(message: Message) {
  const paragraphs = paragraphsOf(message, MOST_NODES);
  const link = linkTo(message.baseUrl, message.alerts);
  const anchor = `<a href="${escapeMarkup(link).replaceAll('"', '&quot;')}">Open in Cachescope</a>`;
  return {
    subject: clip(subjectOf(message), MOST_IN_SUBJECT),
    text: [...paragraphs, link].join('\n\n'),
    html: [...paragraphs.map(escapeMarkup), anchor].map((html) => `<p>${html}</p>`).join('\n'),
    messageId: `<${message.deliveryId}@cachescope.invalid>`,
    headers: { 'Auto-Submitted': 'auto-generated' },
  };
}

const steps: Record<string, string> = {
  EAUTH: 'the login',
  EENVELOPE: 'the sender or the recipients',
  EMESSAGE: 'the message',
  ETLS: 'STARTTLS',
};

function resultOf(error: unknown): Result {
  const { code = '', responseCode } = error as { code?: string; responseCode?: number };
  if (!responseCode) return { verdict: 'retry', detail: describeNetworkFailure(error) };
  const detail = `The mail server answered ${responseCode} to ${steps[code] ?? 'the connection'}.`;
  return { verdict: responseCode >= 500 ? 'refused' : 'retry', detail };
}

/** Nodemailer cannot be cancelled, so it is given a socket that can. */
async function sendOver(connection: Socket, channel: ChannelOf<'email'>, message: Message): Promise<Result> {
  const { host, port, tls, ca, username, password, from, to } = channel;
  const { rejected } = await createTransport({
    connection,
    host,
    port,
    secure: tls === 'implicit' || (tls === 'auto' && port === IMPLICIT_TLS_PORT),
    requireTLS: tls === 'starttls' || (tls === 'auto' && Boolean(password)),
    ignoreTLS: tls === 'none',
    tls: { ca },
    auth: username ? { user: username, pass: password } : undefined,
    disableFileAccess: true,
    disableUrlAccess: true,
  }).sendMail({ from, to, ...contentOf(message) });
  const detail = rejected.length ? `Not to ${rejected.join(', ')}, whom the mail server refused.` : null;
  return { verdict: 'delivered', detail };
}

export const email = (channel: ChannelOf<'email'>): Receiver => ({
  groups: true,
  gapMs: 1000,
  send(message, signal) {
    const socket = connect({ host: channel.host, port: channel.port });
    const end = () => socket.destroy(new Error('ETIMEDOUT'));
    const deadline = setTimeout(end, MAIL_DEADLINE_MS);
    signal.addEventListener('abort', end);
    return new Promise<Result>((resolve, reject) => {
      socket.on('error', reject).once('connect', () => sendOver(socket, channel, message).then(resolve, reject));
    })
      .catch(resultOf)
      .finally(() => {
        clearTimeout(deadline);
        signal.removeEventListener('abort', end);
        socket.destroy();
      });
  },
});
