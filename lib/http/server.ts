import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { Caller } from '@/lib/access/proxy';
import { Fault, problemOf } from '@/lib/model/fault';
import type { Runtime } from '@/lib/runtime';
import type { RequestHandler } from './next-app';
import { requireOwnHost } from './origin';
import { loginRedirectOf } from './page-gate';
import { errorOf } from './replies';
import { PEER_HEADER } from './runtime-slot';

const guardHeaders = new Map([
  ['x-content-type-options', 'nosniff'],
  ['x-frame-options', 'DENY'],
  ['referrer-policy', 'same-origin'],
]);

/** Listens, and puts the checks that hold for pages and routes alike in front of the app. */
export async function listen(runtime: Runtime, app: RequestHandler): Promise<{ url: string; close(): void }> {
  const server = createServer(async (request, response) => {
    try {
      response.setHeaders(guardHeaders);
      const peer = request.socket.remoteAddress ?? '';
      const caller: Caller = { peer, header: (name) => request.headers[name.toLowerCase()]?.toString() ?? null };
      requireOwnHost(caller, runtime.settings);
      request.headers[PEER_HEADER] = peer;
      const location = loginRedirectOf(runtime, caller, request.url ?? '/');
      if (location) response.writeHead(303, { location, 'cache-control': 'no-store' }).end();
      else await app(request, response);
    } catch (error) {
      const { status, body } = errorOf(error);
      if (response.headersSent) response.destroy();
      else response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    }
  });
  const { host, port } = runtime.settings.listen;
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'it is in use. Choose another with --port' : problemOf(error).message;
    throw new Fault('unreachable', `Cannot listen on port ${port} of ${host}: ${cause}.`);
  });
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
