import { z } from 'zod';
import { Fault } from '@/lib/model/fault';
import { formatBytes } from '@/lib/model/units';

const MAX_BODY_BYTES = 4 * 1024 * 1024;
/** For a route that anyone may call. */
export const LOGIN_BODY_BYTES = 8 * 1024;

export function validated<Value>(schema: z.ZodType<Value>, input: unknown): Value {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const causes = parsed.error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length ? `${z.core.toDotPath(path)}: ${message}` : message));
  throw new Fault('bad-request', causes.join('; '));
}

/** A misspelt parameter is refused: ignoring `nod=` would turn a delete on one node into a delete on all. */
export function queryOf(request: Request, schema: z.ZodObject): unknown {
  return validated(schema.strict(), Object.fromEntries(new URL(request.url).searchParams));
}

/** An empty body counts as `{}`. */
export async function jsonOf(request: Request, maxBytes = MAX_BODY_BYTES): Promise<unknown> {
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
