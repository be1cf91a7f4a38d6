import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { withEvictionEvents } from '@/lib/engines/redis/capture/eviction-events';
import { stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { startRedis } from '@/lib/servers/local-server';
import { follow, known, sampled } from './testing/follow';

async function followed(args = []) {
  const server = await stoppedAfterTest(
    startRedis(['--maxmemory', '4mb', '--maxmemory-policy', 'allkeys-lru', ...args]),
  );
  const client = new Redis({ host: server.host, port: server.port }).on('error', () => {});
  onTestFinished(() => client.disconnect());
  const write = (round) =>
    Promise.all(Array.from({ length: 100 }, (_, at) => client.set(`cart:${round}:${at}`, 'x'.repeat(10_000))));
  const flags = async () => [...(await client.config('GET', 'notify-keyspace-events'))[1]].sort().join('');
  return { server, client, write, flags, ...(await follow(server)) };
}

test.each([
  ['', 'Ee'],
  ['xE', 'xEe'],
  ['AK', 'AKE'],
  ['AE', 'AE'],
])('events "%s" become "%s"', (before, after) => expect(withEvictionEvents(before)).toBe(after));

test('explains by policy, and names victims only once told to turn events on', async () => {
  const { write, flags, until, diagnoses, node } = await followed(['--notify-keyspace-events', 'Kx']);
  const { diagnosis, summary } = await until(write, (found) => known(found) && found.sample.canEnable);
  expect(diagnosis).toMatchObject({ cause: 'capacity', victims: [], evidence: { policy: 'allkeys-lru' } });
  expect(summary).toMatch(/keys\/s\. It has reached its maxmemory of 4 MB, and allkeys-lru evicts/);
  expect(await flags()).toBe('Kx');

  await diagnoses.enableEvents(node);
  expect(await flags()).toBe('EKex');
  expect((await until(write, sampled)).diagnosis).toMatchObject({
    victims: [{ namespace: 'cart:', share: 1 }],
    sample: { canEnable: false, whyNone: null },
  });
});

test('listens where CONFIG is hidden, forgets at a restart, and listens again', async () => {
  const hidden = ['--notify-keyspace-events', 'Ee', '--rename-command', 'CONFIG', ''];
  const { server, write, until, poll, explain, diagnoses, node } = await followed(hidden);
  await until(write, sampled);
  await expect(diagnoses.enableEvents(node)).rejects.toThrow(/CONFIG/);
  await server.restart();
  await expect.poll(() => poll().then(() => node.current?.metrics.items)).toBe(0);
  expect(explain()).toBeNull();
  await until(write, sampled);
});
