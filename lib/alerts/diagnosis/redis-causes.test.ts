import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { withRedisClient } from '@/e2e/support/caches';
import { stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { startRedis } from '@/lib/servers/local-server';
import { follow } from './testing/follow';

async function redisUnder(policy) {
  const server = await stoppedAfterTest(
    startRedis(['--maxmemory', '12mb', '--maxmemory-policy', policy]).then(withRedisClient),
  );
  const fill = (prefix, count, ...expiry) =>
    Promise.all(
      Array.from({ length: count }, (_, at) => server.client.set(`${prefix}${at}`, 'x'.repeat(10_000), ...expiry)),
    );
  return { server, fill };
}

/** A client that reads nothing after the reply to its first commands. */
async function stalled({ host, port }, commands) {
  const socket = connect(port, host).on('error', () => {});
  onTestFinished(() => void socket.destroy());
  socket.write(commands);
  await once(socket, 'readable');
  return socket;
}

test.each([
  [
    'a slow subscriber',
    'SUBSCRIBE news\r\n',
    /subscriber sluggard/,
    ({ client }) => Promise.all(Array.from({ length: 100 }, () => client.publish('news', 'x'.repeat(10_000)))),
  ],
  ['a large pipeline', '', /client sluggard/, (_server, socket) => socket.write('GET hot\r\n'.repeat(100))],
])('names %s whose buffers take the memory', async (_case, commands, named, work) => {
  const { server, fill } = await redisUnder('allkeys-lru');
  await fill('cart:', 900);
  const socket = await stalled(server, `CLIENT SETNAME sluggard\r\n${commands}`);
  const { until } = await follow(server);
  const { diagnosis, summary } = await until(
    async (round) => {
      await server.client.set('hot', 'x'.repeat(10_000));
      if (round < 10) await work(server, socket);
    },
    ({ evidence }) => evidence.clientBuffers?.client && evidence.evictions >= 10,
  );
  expect(diagnosis).toMatchObject({ cause: 'client-buffers', verdict: { kind: 'client-buffers' } });
  expect(diagnosis.evidence.clientBuffers.client.address).toBe(`127.0.0.1:${socket.localPort}`);
  expect(summary).toMatch(named);
});
