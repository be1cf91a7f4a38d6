import { createServer, type IncomingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { onLoopback } from '@/lib/servers/testing/loopback';

type Answer = { status: number; headers?: Record<string, string>; body?: string } | 'hang';

/** Records what is posted to it. It gives the `next` answers in turn, and then the `usual` one. */
export async function startReceiver() {
  const requests: { path?: string; headers: IncomingHttpHeaders; text: string; at: number; answer: Answer }[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => null);
    if (body === null) return;
    const answer = receiver.next.shift() ?? receiver.usual;
    requests.push({ path: request.url, headers: request.headers, text: body, at: performance.now(), answer });
    if (answer !== 'hang') response.writeHead(answer.status, answer.headers).end(answer.body);
  });
  const { url, stop } = await onLoopback(server);
  const receiver = {
    url: `${url}/hook/url-token`,
    next: [] as Answer[],
    usual: { status: 200 } as Answer,
    requests,
    bodies: () => requests.map((request) => JSON.parse(request.text)),
    accepted: () =>
      requests.flatMap(({ answer, text }) => (answer !== 'hang' && answer.status < 300 ? [JSON.parse(text)] : [])),
    stop,
  };
  return receiver;
}
