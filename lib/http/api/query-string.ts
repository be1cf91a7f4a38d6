import { Fault } from '@/lib/model/fault';

/** Before a route sees them, Next turns bytes that are not UTF-8 into U+FFFD, which would name another key. */
export function requireUtf8(search: string): void {
  try {
    decodeURIComponent(search.replace(/%(?![\da-f]{2})/gi, '%25'));
  } catch {
    throw new Fault('bad-request', 'The query holds bytes that are not UTF-8. Name such a key by its id.');
  }
}

/** The parameters of a query that can be read in only one way. */
export function parametersOf({ url }: Pick<Request, 'url'>): Record<string, string> {
  const { searchParams } = new URL(url);
  const seen = new Set<string>();
  for (const name of searchParams.keys()) {
    if (seen.has(name)) throw new Fault('bad-request', `The query gives "${name}" more than once.`);
    seen.add(name);
  }
  return Object.fromEntries(searchParams);
}

/** For a route that takes no query. Ignoring `?dryRun=true` or `?db=5` would destroy what the caller meant to keep. */
export function refuseQueryOnChange({ method, url }: Pick<Request, 'method' | 'url'>): undefined {
  const [name] = new URL(url).searchParams.keys();
  if (name === undefined || method === 'GET' || method === 'HEAD') return;
  throw new Fault('bad-request', `This route takes no query, but was given "${name}". Its fields go in the JSON body.`);
}
