import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { saslClient, saslForTest } from '@/lib/engines/memcached/sasl/testing/servers';
import { realNode } from '@/lib/engines/memcached/testing/servers';
import { textClient } from '@/lib/engines/memcached/testing/text-client';
import { stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { memcachedUserArgs, startServer } from '@/lib/servers/local-server';
import { follow, known, sampled } from './testing/follow';

const SMALL = ['-m', '16', '-t', '1', '-o', 'slab_automove=0'];

async function followed(args = []) {
  const server = await realNode([...SMALL, ...args]);
  const read = (count, prefix) =>
    server.ask(Array.from({ length: count }, (_, at) => `mg ${prefix}${at}`).join('\r\n'));
  const watchers = async () => /log_watchers (\d+)/.exec(await server.ask('stats'))[1];
  return { ...server, read, watchers, ...(await follow(server.endpoint, { engine: 'memcached' })) };
}

test('cold pages in one class starve another: slab-imbalance, until a reset cuts the window', async () => {
  const { fill, ask, poll, explain, until } = await followed();
  await fill(14_000, 1000, 'old:');
  await expect.poll(async () => Number(/items:12:age (\d+)/.exec(await ask('stats items'))[1])).toBeGreaterThan(2);
  const render = () => fill(600, 8000, 'render:');
  const { diagnosis, summary, recentlyUsed } = await until(
    render,
    (found) => sampled(found) && found.evidence.donor,
    1000,
  );
  expect(diagnosis).toMatchObject({
    cause: 'slab-imbalance',
    victims: [{ namespace: 'render:', share: 1 }],
    evidence: { slab: { id: 21, pages: 1 }, donor: { id: 12, idlePages: 15 }, automove: false },
    sample: { whyNone: null },
  });
  expect(summary).toMatch(/^evicts [\d,]+ items\/s that were used .* class has 1 page while .* holds 15 idle ones\.$/);
  expect(`${summary} ${diagnosis.advice}`).not.toContain('render');
  expect(recentlyUsed).toBe(true);
  for (const { text } of diagnosis.commands) {
    if (text.startsWith('-')) await realNode(text.split(' '));
    else expect(await ask(text)).toBe('OK');
  }

  await ask('stats reset');
  await poll();
  expect(explain()).toBeNull();
});

test('emptied pages are an imbalance too, known from the first poll that sees an eviction', async () => {
  const { fill, ask, poll, explain } = await followed();
  await fill(14_000, 1000, 'old:');
  await ask(Array.from({ length: 14_000 }, (_, at) => `md old:${at} q`).join('\r\n'));
  await fill(600, 8000, 'render:');
  await poll();
  await expect.poll(() => explain(1000).diagnosis.cause).toBe('slab-imbalance');
});

test('items that are read and still pushed out: capacity, whatever the lifetime counters say', async () => {
  const { fill, read, ask, poll, until } = await followed();
  await fill(60_000, 1000, 'unread:');
  const work = async (round, count = 1000) => {
    await fill(count, 1000, `user:${round}:`);
    await read(count, `user:${round}:`);
  };
  for (let round = 0; round < 4; round++) await work(1000 + round, 4000);
  await poll();
  const { diagnosis } = await until(work, (found) => sampled(found) && found.evidence.unreadShare < 0.2, 1000);
  expect(diagnosis).toMatchObject({ cause: 'capacity', victims: [{ namespace: 'user:' }] });
  expect(diagnosis.advice).toContain('-m 24');
  expect(await ask(diagnosis.commands[0].text)).toBe('OK');
});

test('items that nobody reads: unread-writes, through one watcher that closing ends', async () => {
  const { fill, until, watchers, diagnoses, ask } = await followed();
  await fill(14_000, 1000, 'log:first:');
  const { diagnosis, recentlyUsed } = await until((round) => fill(1000, 1000, `log:${round}:`), sampled);
  expect(diagnosis).toMatchObject({ cause: 'unread-writes', evidence: { unreadShare: 1 } });
  expect(diagnosis.sample.size + diagnosis.sample.dropped).toBe(diagnosis.evidence.evictions);
  expect(recentlyUsed).toBe(false);
  expect(await watchers()).toBe('1');
  diagnoses.close();
  await expect.poll(() => fill(1000, 1000, `log:${Date.now()}:`).then(watchers)).toBe('0');
  expect(await ask('version')).toMatch(/^VERSION/);
});

test('counts the items that a page move destroys', async () => {
  const { fill, ask, until } = await followed();
  await fill(14_000, 1000, 'old:');
  const { diagnosis } = await until((round) => round === 0 && ask('slabs reassign 12 21'), known);
  expect(diagnosis.cause).toBe('slab-imbalance');
  expect(diagnosis.evidence.lostToPageMoves).toBe(diagnosis.evidence.evictions);
});

test('a full, healthy cache has no diagnosis and is asked nothing more', async () => {
  const { fill, read, poll, explain, watchers, node } = await followed();
  const slabs = vi.spyOn(node.cache, 'slabs');
  await fill(14_000, 1000, 'user:');
  for (let round = 0; round < 3; round++) {
    await read(2000, 'user:');
    await poll();
    await sleep(100);
  }
  expect(node.current.metrics.memoryRatio).toBeGreaterThan(0.85);
  expect([explain(), await watchers(), slabs.mock.calls]).toEqual([null, '0', []]);
});

test('the watcher logs in to a server started with -Y', async () => {
  const server = await stoppedAfterTest(
    startServer(({ port, dir }) => {
      writeFileSync(join(dir, 'users'), 'app:secret\n');
      const args = ['-l', '127.0.0.1', '-p', `${port}`, '-Y', join(dir, 'users'), ...memcachedUserArgs, ...SMALL];
      return { command: 'memcached', args };
    }),
  );
  const client = await textClient({ host: server.host, port: server.port }, 'app secret');
  onTestFinished(() => client.close());
  const { until } = await follow(server, { engine: 'memcached', username: 'app', password: 'secret' });
  const { diagnosis } = await until(async (round) => {
    for (let at = 0; at < 60; at++) await client.put(`log:${round}:${at}`, Buffer.alloc(100_000));
  }, sampled);
  expect(diagnosis.victims).toEqual([{ namespace: 'log:', share: 1 }]);
});

test('with -W there is a cause, and the reason for no victims', async () => {
  const { fill, until } = await followed(['-W']);
  const { diagnosis } = await until(
    (round) => fill(5000, 1000, `log:${round}:`),
    (found) => known(found) && found.sample.whyNone.includes('-W'),
  );
  expect(diagnosis).toMatchObject({ cause: 'unread-writes', victims: [], sample: { size: 0, canEnable: false } });
});

test('and with SASL', async () => {
  const { endpoint, access } = await saslForTest({ args: SMALL });
  const client = saslClient(endpoint, access);
  onTestFinished(() => client.close());
  const { until } = await follow(endpoint, { engine: 'memcached', ...access });
  const { diagnosis } = await until(async (round) => {
    for (let at = 0; at < 60; at++) await client.put(`log:${round}:${at}`, Buffer.alloc(100_000));
  }, known);
  expect(diagnosis).toMatchObject({ cause: 'unread-writes', victims: [] });
  expect(diagnosis.sample.whyNone).toContain('SASL');
});
