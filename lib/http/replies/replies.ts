import { setImmediate as nextTurn } from 'node:timers/promises';
import { isFault, statusOf } from '@/lib/model/fault';

const headers = { 'cache-control': 'no-store' };

export const jsonReply = (
  body: unknown,
  status = 200,
  more = new Headers(),
  replacer?: (field: string, value: unknown) => unknown,
): Response =>
  new Response(JSON.stringify(body, replacer), {
    status,
    headers: [...Object.entries(headers), ['content-type', 'application/json'], ...more],
  });

/** Only a `Fault` is known to be safe to show. */
export function errorOf(error: unknown) {
  const { code, message } = isFault(error)
    ? error
    : ({
        code: 'internal',
        message: "Something went wrong inside Cachescope. The cause is in the server's log.",
      } as const);
  return { status: statusOf(code), body: { error: { code, message } } };
}

/** Bytes that the browser saves and never renders, whatever they look like. */
export function download(name: string, body: BodyInit, contentType = 'application/octet-stream'): Response {
  const filename = name.replace(/[^\w.-]+/g, '_').slice(-120) || 'value';
  return new Response(body, {
    headers: {
      ...headers,
      'content-type': contentType,
      'content-disposition': `attachment; filename="${filename}"`,
    },
  });
}

/** A body that is made only as fast as the client takes it, and no further once the client has gone. */
export function streamOf(parts: AsyncGenerator<string | Buffer>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      // A fast client would otherwise keep polls and other requests waiting.
      await nextTurn();
      const part = await parts.next();
      if (part.done) controller.close();
      else controller.enqueue(typeof part.value === 'string' ? Buffer.from(part.value) : part.value);
    },
    cancel: async () => void (await parts.return(undefined)),
  });
}
