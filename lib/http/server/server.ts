import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import type { Caller } from '@/lib/access/proxy';
import { basePathOf } from '@/lib/config/exposure';
import { Fault, problemOf } from '@/lib/model/fault';
import type { Runtime } from '@/lib/runtime';
import { Exports, hasBody, PATIENCE_MS, timeouts, watchBody } from '../api/limits';
import { requireOwnHost } from '../api/origin';
import { requireUtf8 } from '../api/query-string';
import { PEER_HEADER } from '../api/runtime-slot';
import { errorOf } from '../replies/replies';
import { dropIfStalled } from '../replies/stalled-stream';
import { urlOf } from './https';
import type { App } from './next-app';
import { loginRedirectOf } from './page-gate';
import { guardHeaders, POLICY_HEADER, pagePolicy } from './policy';

/** The API, and Next's own addresses but for its static files: the image optimiser is one. */
const NEVER_A_PAGE = /^\/(api(\/|$)|_next\/(?!static\/))/;

const wrongMethod = ({ method }: IncomingMessage) => new Fault('wrong-method', `This path does not take ${method}.`);

function redirect(response: ServerResponse, location: string): void {
  response.writeHead(303, { location, 'cache-control': 'no-store' }).end();
}

function refuse(response: ServerResponse, error: unknown): void {
  const { status, body } = errorOf(error);
  if (response.headersSent) response.destroy();
  else {
    response.writeHead(status, { 'content-type': 'application/json', 'cache-control': 'no-store' });
    response.end(JSON.stringify(body));
  }
}

/** Next answers a method that a route does not export with an empty 405. */
function explainWrongMethod(request: IncomingMessage, response: ServerResponse): void {
  const { writeHead } = response;
  response.writeHead = (status: number, ...rest: unknown[]) => {
    response.writeHead = writeHead;
    if (status !== 405) return Reflect.apply(writeHead, response, [status, ...rest]);
    refuse(response, wrongMethod(request));
    return response;
  };
}

/** Resolves `..` as Next would, so that the checks and the app see the same path. */
function targetOf({ url = '' }: IncomingMessage): URL {
  if (!url.startsWith('/')) throw new Fault('bad-request', 'The path must start with a slash.');
  const target = new URL(`http://localhost${url}`);
  try {
    decodeURIComponent(target.pathname);
  } catch {
    throw new Fault('bad-request', 'The path is not properly percent-encoded UTF-8.');
  }
  return target;
}

/** A request outside the base path is not redirected: behind a proxy that strips the path, that would never end. */
function pathUnder(base: string, pathname: string, response: ServerResponse): string {
  if (`${pathname}/`.startsWith(`${base}/`)) return pathname.slice(base.length) || '/';
  response.setHeader('link', `<${base}>; rel="home"`);
  throw new Fault('not-found', `Cachescope is served under ${base}. A proxy must pass that part of the path on.`);
}

/** Without the query, which names keys. */
function logWhenAnswered({ log }: Runtime, { method }: IncomingMessage, response: ServerResponse, path: string): void {
  const start = performance.now();
  response.once('close', () => {
    log.debug({ method, path, status: response.statusCode, ms: Math.round(performance.now() - start) }, 'Answered');
  });
}

/** Pages are only ever read, which leaves no way to a server action. */
function admitPage(request: IncomingMessage, response: ServerResponse): void {
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.setHeader('allow', 'GET, HEAD');
    throw wrongMethod(request);
  }
  if (hasBody(request)) throw new Fault('too-large', 'A request for a page has no body.');
  // Next and the layout read the nonce from the request.
  const policy = pagePolicy();
  request.headers[POLICY_HEADER] = policy;
  response.setHeader(POLICY_HEADER, policy);
}

/** Listens, and puts the checks that hold for pages and routes alike in front of the app. */
export async function listen(runtime: Runtime, app: App): Promise<{ url: string; close(): void }> {
  const downloads = new Exports();
  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeaders(guardHeaders);
    if (hasBody(request)) watchBody(request, response);
    const peer = request.socket.remoteAddress ?? '';
    const caller: Caller = { peer, header: (name) => request.headers[name.toLowerCase()]?.toString() ?? null };
    requireOwnHost(caller, runtime.settings);
    request.headers[PEER_HEADER] = peer;
    const { pathname, search } = targetOf(request);
    if (runtime.log.isLevelEnabled('debug')) logWhenAnswered(runtime, request, response, pathname);
    const base = basePathOf(runtime.settings);
    const path = pathUnder(base, pathname, response);
    // Next would redirect `/cache/` to `/cache`, and a proxy that does the opposite would make that a loop.
    request.url = (base && path === '/' ? base : pathname) + search;
    // A login form that was sent before its script had loaded is shown again.
    if (request.method === 'POST' && path === '/login') return redirect(response, request.url);
    if (app.hasRoute(path)) {
      requireUtf8(search);
      downloads.admit(path, response);
      explainWrongMethod(request, response);
      if (path === '/api/v1/events') dropIfStalled(response);
    } else if (NEVER_A_PAGE.test(path)) throw new Fault('not-found', 'There is no such route.');
    else admitPage(request, response);
    const location = loginRedirectOf(runtime, caller, request.url);
    if (location) redirect(response, location);
    else await app.handle(request, response);
  }

  const { host, port, tls } = runtime.settings.listen;
  const server = tls ? createTlsServer({ ...timeouts, ...tls, handshakeTimeout: PATIENCE_MS }) : createServer(timeouts);
  server.on('request', (request, response) => answer(request, response).catch((error) => refuse(response, error)));
  if (app.upgrade) server.on('upgrade', app.upgrade);
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'it is in use. Choose another with --port' : problemOf(error).message;
    throw new Fault('unreachable', `Cannot listen on port ${port} of ${host}: ${cause}.`);
  });
  return {
    url: urlOf({ host, tls, port: (server.address() as AddressInfo).port }),
    close: () => server.close().closeAllConnections(),
  };
}
