import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { listed } from '@/lib/engines/testing/subject';
import { memcachedUserArgs, startServer } from '@/lib/servers/local-server';
import { binaryClient } from './testing/binary-client';
import { nodeAt } from './testing/servers';

async function start(describe) {
  const server = await startServer((at) => {
    const { args, readyAt } = describe(at);
    return { command: 'memcached', args: [...memcachedUserArgs, ...args], readyAt };
  });
  onTestFinished(() => server.stop());
  return server;
}

async function expectToWork(endpoint, tls?) {
  const client = binaryClient(endpoint, tls);
  onTestFinished(() => void client.close());
  await client.put('a', 'value');
  const node = nodeAt(endpoint, { tls });
  expect((await node.read()).gauges.items).toBe(1);
  await expect.poll(async () => (await node.connections()).map(({ own }) => own).sort()).toEqual([false, true]);
  expect([...(await listed(node)).keys()]).toEqual(['a']);
}

test('works over a Unix socket, and says when there is none', async () => {
  const { dir } = await start(({ dir }) => ({ args: ['-s', join(dir, 's')], readyAt: { path: join(dir, 's') } }));
  await expectToWork({ path: join(dir, 's') });
  await expect(nodeAt({ path: join(dir, 'none') }).read()).rejects.toMatchObject({ code: 'refused' });
});

test('works over IPv6', async () => {
  const { port } = await start(({ port }) => ({
    args: ['-l', '::1', '-p', `${port}`],
    readyAt: { host: '::1', port },
  }));
  await expectToWork({ host: '::1', port });
});

test('works over TLS, and checks the certificate', async () => {
  const { host, port, dir } = await start(({ port, dir }) => {
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out cert.pem';
    const subject = '-subj /CN=cache -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', `${request} ${subject}`.split(' '), { cwd: dir, stdio: 'ignore' });
    return { args: ['-l', '127.0.0.1', '-p', `${port}`, '-Z', '-o', 'ssl_chain_cert=cert.pem,ssl_key=key.pem'] };
  });
  const ca = readFileSync(join(dir, 'cert.pem'));
  await expectToWork({ host, port }, { ca });
  for (const tls of [{}, { ca, servername: 'other.test' }]) {
    await expect(nodeAt({ host, port }, { tls }).read()).rejects.toMatchObject({ code: 'untrusted-certificate' });
  }
});
