import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { get } from 'node:https';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeCertificates } from '@/lib/servers/testing/certificates';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

const headOf = (line, ...headers) => [`${line} HTTP/1.1`, 'host: localhost', ...headers, '', ''].join('\r\n');

/** Sends `text` on a connection of its own, and never ends the request. */
function send(product, text) {
  const socket = connect(Number(new URL(product.url).port), '127.0.0.1').on('error', () => {});
  let reply = '';
  const first = new Promise<string>((resolve) => socket.once('data', (data) => resolve(String(data))));
  socket.on('data', (data) => {
    reply += data;
  });
  socket.write(text);
  return { socket, first, whole: new Promise<string>((resolve) => socket.on('close', () => resolve(reply))) };
}

test('HTTPS serves pages, and a bad pair stops the start', async ({ startProduct, cleanUps }) => {
  const dir = mkdtempSync(join(tmpdir(), 'https-'));
  cleanUps.push(async () => rmSync(dir, { recursive: true }));
  const { ca, serverCert: cert, serverKey: key, clientKey } = makeCertificates(dir);
  const product = await startProduct({ settings: { listen: { tls: { cert, key } } } });
  expect(product.output()).toMatch(/^Cachescope is running at https:\/\/127\.0\.0\.1:\d+\n$/);
  const status = await new Promise((resolve, reject) =>
    get(product.url, { ca: readFileSync(ca) }, (reply) => resolve(reply.resume().statusCode)).on('error', reject),
  );
  expect(status).toBe(200);
  await expect(startProduct({ settings: { listen: { tls: { cert, key: clientKey } } } })).rejects.toThrow(
    /status 2:\n.*listen\.tls\.key does not belong/,
  );
});

test("each page has its own nonce, and only the product's own paths and methods answer", async ({ startProduct }) => {
  const product = await startProduct();
  const nonceOf = async (path) => {
    const headers = { 'content-security-policy': "script-src 'nonce-chosen'", 'x-middleware-prefetch': '1' };
    const reply = await fetch(product.url + path, { headers });
    const nonce = /script-src 'nonce-([^']+)' 'strict-dynamic';/.exec(
      reply.headers.get('content-security-policy') ?? '',
    )?.[1];
    const tags = (await reply.text()).match(/<(script|style)\b[^>]*>/g) ?? [];
    expect(tags.length).toBeGreaterThan(3);
    expect(tags.filter((tag) => !tag.includes(`nonce="${nonce}"`))).toEqual([]);
    return nonce;
  };
  expect(new Set(['chosen', await nonceOf('/'), await nonceOf('/'), await nonceOf('/nowhere')]).size).toBe(4);

  for (const [method, path, status, code] of [
    ['GET', '/api/v1/nowhere', 404, 'not-found'],
    ['POST', '/api/v2/clusters', 404, 'not-found'],
    ['PATCH', '/api/v1/clusters', 405, 'wrong-method'],
    ['GET', '/api/v1/clusters/web/flush', 405, 'wrong-method'],
    ['GET', '/_next/image?url=/icon.svg&w=64&q=75', 404, 'not-found'],
    ['POST', '/settings', 405, 'wrong-method'],
  ] as const) {
    const reply = await fetch(product.url + path, { method });
    expect([reply.status, (await reply.json()).error.code], `${method} ${path}`).toEqual([status, code]);
    expect(reply.headers.get('content-security-policy')).toContain('sandbox');
  }
  const upgrade = send(product, headOf('GET /api/v1/nowhere', 'connection: upgrade', 'upgrade: websocket'));
  expect(await upgrade.first).toMatch(/^HTTP\/1.1 404/);
});

test('a path that only starts like a route still needs a login', async ({ startProduct }) => {
  const product = await startProduct({ env: { CACHESCOPE_ADMIN_PASSWORD: 'a long password' } });
  expect(await send(product, headOf('GET /api/../settings')).first).toContain('location: /login?next=%2Fsettings');
});

test('oversized, endless and slow requests are refused and closed', async ({ startProduct }) => {
  const product = await startProduct();
  const trial = (...headers) => headOf('POST /api/v1/settings/trials', ...headers);
  const chunk = `100000\r\n${' '.repeat(0x100000)}\r\n`;
  const requests = {
    announced: [413, trial(`content-length: ${4 * 2 ** 20 + 1}`)],
    endless: [413, trial('transfer-encoding: chunked') + chunk.repeat(5)],
    login: [413, headOf('POST /api/v1/login', 'content-length: 9000')],
    page: [413, headOf('GET /', 'content-length: 1')],
    silent: [408, ''],
    slowHeaders: [408, 'GET / HTTP/1.1\r\nhost: loc'],
    slowBody: [408, `${trial('content-length: 100')}{`],
  };
  await Promise.all(
    Object.entries(requests).map(async ([name, [status, text]]) =>
      expect(await send(product, text).whole, name).toContain(`HTTP/1.1 ${status}`),
    ),
  );
  expect(product.output()).not.toContain('A request failed');
});

test('event streams and exports are limited, and one that ends makes room', async ({
  startMemcached,
  startProduct,
}) => {
  const cache = await startMemcached();
  // More than the sockets' buffers take, so that an export which nobody reads stays open.
  await cache.fill('page:', 300, 100_000);
  const product = await startProduct({ args: [`${cache.url}#web`] });
  await apiOf(product).polled('web');
  for (const [path, most] of [
    ['/events', 250],
    ['/clusters/web/export', 4],
  ] as const) {
    const open = async () => {
      const { socket, first } = send(product, headOf(`GET /api/v1${path}`));
      const status = Number((await first).split(' ')[1]);
      return { socket: socket.pause(), status };
    };
    const held = await Promise.all(Array.from({ length: most }, open));
    expect(new Set(held.map(({ status }) => status)), path).toEqual(new Set([200]));
    expect((await open()).status, path).toBe(429);
    held[0].socket.destroy();
    await expect.poll(async () => (await open()).status).toBe(200);
    for (const { socket } of held) socket.destroy();
  }
});
