import { headersOf, MEMCACHED, type ROLES, type Who, type World } from './route-world';

export interface Sample {
  /** For the path's `[id]` or `[job]`. */
  id?: string;
  /** Default: MEMCACHED. `[node]` is its node. */
  cluster?: string;
  query?: Record<string, string>;
  /** Sent as JSON, unless it is text. */
  body?: object | string;
}

export interface RouteEntry {
  method: string;
  /** As under app/. */
  path: string;
  /** The lowest role for which the sample succeeds. */
  role: 'nobody' | (typeof ROLES)[number];
  changes: 'nothing' | 'cache' | 'settings';
  /** Whether an admin of another cluster is answered, with what concerns that cluster alone. */
  outsider: 'answered' | 'refused';
  /** Of a success. */
  status: number;
  /** Prepares what the request needs, so that it can succeed any number of times, in any order. */
  sample(world: World): Sample | Promise<Sample>;
}

export function urlOf(world: World, path: string, { id, cluster = MEMCACHED, query }: Sample): string {
  const params = { cluster, node: world.nodes[cluster], id, job: id };
  const filled = path.replace(/\[(\w+)]/g, (_, name) => encodeURIComponent(params[name]));
  return `${world.product.url}${filled}${query ? `?${new URLSearchParams(query)}` : ''}`;
}

/** An event stream never ends, so only its first event is read. */
async function textOf(response: Response): Promise<string> {
  if (!response.headers.get('content-type')?.startsWith('text/event-stream')) return response.text();
  let text = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    if (text.includes('\n\n')) break;
  }
  return text;
}

/** Sends an entry's sample request. If that starts a job, `job` is that job once it has ended. */
export async function perform(world: World, entry: RouteEntry, who: Who) {
  const sample = await entry.sample(world);
  const url = urlOf(world, entry.path, sample);
  const { body } = sample;
  const response = await fetch(url, {
    method: entry.method,
    headers: {
      'content-type': typeof body === 'string' ? 'application/x-ndjson' : 'application/json',
      ...headersOf(who),
    },
    body: typeof body === 'object' ? JSON.stringify(body) : body,
    redirect: 'manual',
  });
  const { status, headers } = response;
  const text = await textOf(response);
  const json = headers.get('content-type')?.startsWith('application/json') ? JSON.parse(text) : undefined;
  const job = status === 202 ? await world.admin.ended(json.id) : undefined;
  return { url, status, headers, text, json, job };
}

/** Collects all that the event stream sends. The returned function closes it and gives the text. */
export async function listen({ product }: World, who: Who): Promise<() => Promise<string>> {
  const response = await fetch(`${product.url}/api/v1/events`, { headers: headersOf(who) });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  const reading = (async () => {
    for (let part = await reader.read(); !part.done; part = await reader.read()) text += part.value;
  })();
  return async () => {
    await reader.cancel();
    await reading;
    return text;
  };
}
