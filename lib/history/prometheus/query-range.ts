import { type IncomingMessage, Agent as PlainAgent, request as plainRequest, STATUS_CODES } from 'node:http';
import { Agent as SecureAgent, request as secureRequest } from 'node:https';
import { z } from 'zod';
import type { PrometheusSettings } from '@/lib/config/history-settings';
import { Fault, isFault } from '@/lib/model/fault';
import { describeNetworkFailure } from '@/lib/model/network-failure';

/** Twice what every figure takes at the most points that a read may ask for. */
const MOST_REPLY_MB = 16;
const MOST_AT_ONCE = 4;
const MOST_WAITING = 200;
const MOST_QUOTED = 200;

const Series = z.object({
  metric: z.record(z.string(), z.string()),
  values: z.array(z.tuple([z.number(), z.string()])),
});
export type Series = z.infer<typeof Series>;

const Answer = z.object({
  status: z.literal('success'),
  data: z.object({ resultType: z.literal('matrix'), result: z.array(Series) }),
  warnings: z.array(z.string()).nullish(),
  isPartial: z.boolean().optional(),
});
const Refusal = z.object({ error: z.string() });

/** A query, evaluated at each step from `start` to `end`. All in milliseconds. */
export interface RangeQuery {
  query: string;
  start: number;
  end: number;
  stepMs: number;
}

async function jsonOf(response: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response) {
    bytes += chunk.length;
    if (bytes > MOST_REPLY_MB * 2 ** 20) throw new Fault('bad-reply', `Prometheus sent more than ${MOST_REPLY_MB} MB.`);
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return null;
  }
}

/** The `query_range` call of a Prometheus-compatible API. Unlike `fetch`, `node:http` takes a password in the URL. */
export class QueryRange {
  private readonly url: URL;
  private readonly secure: boolean;
  private readonly agent: PlainAgent;
  private waiting = 0;

  constructor(private readonly settings: PrometheusSettings) {
    this.url = new URL(`${settings.url.replace(/[/?#]+$/, '')}/api/v1/query_range`);
    this.secure = this.url.protocol === 'https:';
    const options = { maxSockets: MOST_AT_ONCE, ca: settings.ca };
    this.agent = this.secure ? new SecureAgent(options) : new PlainAgent(options);
  }

  async ask(range: RangeQuery): Promise<Series[]> {
    if (this.waiting >= MOST_WAITING) throw new Fault('busy', `${MOST_WAITING} reads are waiting for Prometheus.`);
    this.waiting++;
    const { timeout } = this.settings;
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), timeout).unref();
    try {
      const response = await this.send(range, deadline.signal);
      return this.seriesOf(response.statusCode ?? 0, await jsonOf(response));
    } catch (error) {
      if (isFault(error)) throw error;
      if (deadline.signal.aborted) throw new Fault('timeout', `Prometheus did not answer within ${timeout / 1000} s.`);
      const cause = describeNetworkFailure(error).replace('receiver', 'server');
      throw new Fault('unreachable', `Prometheus cannot be reached. ${cause}`);
    } finally {
      clearTimeout(timer);
      this.waiting--;
    }
  }

  private send({ query, start, end, stepMs }: RangeQuery, signal: AbortSignal): Promise<IncomingMessage> {
    const { token, tenant, tenantHeader } = this.settings;
    const url = new URL(this.url);
    const [from, to, step] = [`${start / 1000}`, `${end / 1000}`, `${stepMs / 1000}`];
    url.search = new URLSearchParams({ query, start: from, end: to, step }).toString();
    const headers = {
      'user-agent': 'Cachescope',
      ...(token && { authorization: `Bearer ${token}` }),
      ...(tenant && { [tenantHeader]: tenant }),
    };
    return new Promise((resolve, reject) => {
      // A request that is still queued reports its abort only when its turn comes.
      signal.addEventListener('abort', () => reject(signal.reason));
      (this.secure ? secureRequest : plainRequest)(url, { headers, signal, agent: this.agent })
        .on('response', resolve)
        .on('error', reject)
        .end();
    });
  }

  private seriesOf(status: number, json: unknown): Series[] {
    const answered = `Prometheus answered ${`${status} ${STATUS_CODES[status] ?? ''}`.trim()}.`;
    if (status === 401 || status === 403) {
      throw new Fault('wrong-password', `${answered} Check the token, login and tenant of history.prometheus.`);
    }
    if (status >= 300 && status < 400) throw new Fault('bad-reply', `${answered} Redirects are not followed.`);
    if (status === 404) throw new Fault('bad-reply', `${answered} history.prometheus.url should end before /api/v1.`);
    const refusal = Refusal.safeParse(json).data?.error;
    if (status !== 200 || refusal) throw new Fault('bad-reply', `${answered}${this.quoted(refusal)}`);
    const answer = Answer.safeParse(json).data;
    if (!answer) throw new Fault('bad-reply', 'What history.prometheus.url names did not answer as Prometheus does.');
    if (answer.isPartial || answer.warnings?.length) {
      throw new Fault('bad-reply', `Prometheus gave only part of the figures.${this.quoted(answer.warnings?.[0])}`);
    }
    return answer.data.result;
  }

  /** Viewers read this, and a gateway may repeat the request's credentials. */
  private quoted(said: string | undefined): string {
    if (!said) return '';
    const { username, password } = this.url;
    const basic = username || password ? Buffer.from(decodeURIComponent(`${username}:${password}`)) : null;
    const login = password || username;
    const secrets = [this.settings.token, basic?.toString('base64'), login, decodeURIComponent(login)];
    const safe = secrets.reduce<string>((text, secret) => (secret ? text.replaceAll(secret, '***') : text), said);
    return ` It said: ${safe.slice(0, MOST_QUOTED)}`;
  }

  /** Ends the requests under way. */
  close(): void {
    this.agent.destroy();
  }
}
