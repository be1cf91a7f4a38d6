import { type IncomingHttpHeaders, type IncomingMessage, request as plainRequest, STATUS_CODES } from 'node:http';
import { request as secureRequest } from 'node:https';
import { describeNetworkFailure } from '@/lib/model/network-failure';
import { DEADLINE_MS, type Result } from './receiver';

const MOST_REPLY_CHARACTERS = 4096;
const LONGEST_WAIT_MS = 3_600_000;

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

interface Post {
  url: string | URL;
  body: string;
  headers?: Record<string, string>;
  signal: AbortSignal;
  /** Corrects the usual reading of a reply. */
  judge?: (reply: Reply) => Partial<Result> | undefined;
}

export const waitOfSeconds = (seconds: unknown): number | undefined =>
  Number(seconds) > 0 ? Math.min(Math.ceil(Number(seconds) * 1000), LONGEST_WAIT_MS) : undefined;

/** `Retry-After` holds seconds or a date. */
const waitOf = (header = '') =>
  waitOfSeconds(/^[\d.]+$/.test(header) ? header : (Date.parse(header) - Date.now()) / 1000);

function resultOf({ status, headers }: Reply): Result {
  if (status >= 200 && status < 300) return { verdict: 'delivered', detail: null };
  const detail = `The receiver answered ${`${status} ${STATUS_CODES[status] ?? ''}`.trim()}.`;
  if (status >= 500 || [408, 425, 429].includes(status)) {
    return { verdict: 'retry', detail, waitMs: waitOf(headers['retry-after']) };
  }
  return { verdict: 'refused', detail: status < 400 ? `${detail} Redirects are not followed.` : detail };
}

async function replyOf(response: IncomingMessage): Promise<Reply> {
  let text = '';
  try {
    for await (const chunk of response.setEncoding('utf8')) {
      text += chunk;
      if (text.length > MOST_REPLY_CHARACTERS) break;
    }
  } catch {
    // The status has arrived, and it decides.
  }
  return { status: response.statusCode ?? 0, headers: response.headers, text };
}

/** Posts JSON once. Unlike `fetch`, `node:http` takes a password in the URL and refuses no port. */
export async function post({ url, body, headers, signal, judge }: Post): Promise<Result> {
  let deadline: NodeJS.Timeout | undefined;
  try {
    const target = new URL(url);
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const request = (target.protocol === 'https:' ? secureRequest : plainRequest)(target, {
        method: 'POST',
        headers: { 'user-agent': 'Cachescope', ...headers, 'content-type': 'application/json' },
        agent: false,
        signal,
      });
      deadline = setTimeout(() => request.destroy(new Error('ETIMEDOUT')), DEADLINE_MS);
      request.on('response', resolve).on('error', reject);
      request.on('close', () => reject(new Error('ECONNRESET'))).end(body);
    });
    const reply = await replyOf(response);
    return { ...resultOf(reply), ...judge?.(reply) };
  } catch (error) {
    return { verdict: 'retry', detail: describeNetworkFailure(error) };
  } finally {
    clearTimeout(deadline);
  }
}
