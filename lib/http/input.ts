import { z } from 'zod';
import { Fault } from '@/lib/model/fault';
import { formatBytes } from '@/lib/model/units';

export const MAX_BODY_BYTES = 4 * 1024 * 1024;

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
export async function jsonOf(request: Request): Promise<unknown> {
  const tooLarge = () => new Fault('too-large', `A request body is at most ${formatBytes(MAX_BODY_BYTES)}.`);
  if (Number(request.headers.get('content-length')) > MAX_BODY_BYTES) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = request.body?.getReader();
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    size += chunk.value.length;
    if (size > MAX_BODY_BYTES) throw tooLarge();
    chunks.push(chunk.value);
  }
  try {
    return size === 0 ? {} : JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks)));
  } catch {
    throw new Fault('bad-request', 'The request body is not valid JSON in UTF-8.');
  }
}
