import { z } from 'zod';
import { Fault } from '@/lib/model/fault';
import { formatBytes } from '@/lib/model/units';
import { parametersOf, refuseQueryOnChange } from './query-string';
import type { RouteSpec } from './route-spec';

const MAX_BODY_BYTES = 4 * 1024 * 1024;
/** For a route that anyone may call. */
const LOGIN_BODY_BYTES = 8 * 1024;

function validated<Value>(schema: z.ZodType<Value>, input: unknown): Value {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const causes = parsed.error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length ? `${z.core.toDotPath(path)}: ${message}` : message));
  throw new Fault('bad-request', causes.join('; '));
}

/** A misspelt parameter is refused: ignoring `nod=` would turn a delete on one node into a delete on all. */
function queryOf(request: Request, schema: z.ZodObject): unknown {
  return validated(schema.strict(), parametersOf(request));
}

/** An empty body counts as `{}`. */
async function jsonOf(request: Request, maxBytes = MAX_BODY_BYTES): Promise<unknown> {
  const tooLarge = () => new Fault('too-large', `This request's body is at most ${formatBytes(maxBytes)}.`);
  if (Number(request.headers.get('content-length')) > maxBytes) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = request.body?.getReader();
  const read = () =>
    reader?.read().catch(() => Promise.reject(new Fault('bad-request', 'The request body was cut off.')));
  for (let chunk = await read(); chunk && !chunk.done; chunk = await read()) {
    size += chunk.value.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk.value);
  }
  try {
    return size === 0 ? {} : JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks)));
  } catch {
    throw new Fault('bad-request', 'The request body is not valid JSON in UTF-8.');
  }
}

/** The query and the body, each checked by its schema. Without a schema, its type is `undefined` too. */
export async function inputOf<Query, Body, Reply>(request: Request, spec: RouteSpec<Query, Body, Reply>) {
  const query = (spec.query ? queryOf(request, spec.query) : refuseQueryOnChange(request)) as Query;
  const mostBytes = spec.needs === 'nobody' ? LOGIN_BODY_BYTES : MAX_BODY_BYTES;
  const body = (spec.body && validated(spec.body, await jsonOf(request, mostBytes))) as Body;
  return { query, body };
}
