import { gzipSync } from 'node:zlib';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { Jobs } from '@/lib/jobs/jobs';
import { discovered, stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { figureOf, leaveFree, NO_HISTOGRAMS } from '@/lib/no-harm/testing/full-caches';
import { startRedis } from '@/lib/servers/local-server';
import { startRedisCluster } from '@/lib/servers/redis-topologies';
import { slowLink } from '@/lib/servers/testing/slow-link';
import { listChannels } from './channels';
import { publish } from './publish';
import { Subscriptions } from './subscriptions';

const ODD = Buffer.from([0xff, 0, 0x41]);
const bytes = (name) => ({ base64: Buffer.from(name).toString('base64') });

function clientOf({ host, port }) {
  const client = new Redis({ host, port, protocol: 2, retryStrategy: null }).on('error', () => {});
  onTestFinished(() => client.disconnect());
  return client;
}

async function pubSubOn(servers) {
  const cluster = await discovered(servers);
  const jobs = new Jobs(() => {});
  onTestFinished(() => jobs.close());
  const subscriptions = new Subscriptions(jobs);
  return {
    cluster,
    jobs,
    send: (channel, text = 'x', more = {}) =>
      publish(cluster, { channel: bytes(channel), message: { text }, sharded: false, ...more }),
    async watch(kind, name, seconds = 60) {
      const { id } = await subscriptions.start(cluster, { kind, name: bytes(name), seconds });
      const read = (after = 0) => subscriptions.messages(jobs.get(id), after);
      const arrived = (count) =>
        expect.poll(() => jobs.get(id).progress.done, { interval: 10, timeout: 10_000 }).toBe(count);
      return { id, read, arrived };
    },
  };
}

test("messages are decoded, and Cachescope's own subscriptions are in no count", async () => {
  const server = await stoppedAfterTest(startRedis());
  const [app, listener] = [clientOf(server), clientOf(server)];
  await listener.subscribe(ODD, 'orders');
  await listener.psubscribe('ord*');
  const { cluster, jobs, watch, send } = await pubSubOn([server]);
  const [odd, pattern] = [
    await watch('channel', ODD),
    await watch('pattern', 'ord*'),
    await watch('channel', 'lonely'),
  ];
  expect((await watch('channel', ODD)).id).toBe(odd.id);
  await expect(watch('channel', 'fourth')).rejects.toMatchObject({ code: 'too-many' });

  expect(await listChannels(cluster)).toEqual({
    channels: [
      { name: 'orders', ...bytes('orders'), sharded: false, subscribers: 1 },
      { name: '\\xff\\x00A', ...bytes(ODD), sharded: false, subscribers: 1 },
    ],
    patternSubscriptions: 1,
    truncated: false,
    problems: [],
  });
  expect((await listChannels(cluster, 'der')).channels).toHaveLength(1);
  expect(await app.publish('lonely', 'x')).toBe(1);
  expect([await send('lonely'), await send('orders')]).toMatchObject([{ receivers: 0 }, { receivers: 2 }]);

  await app.publish(ODD, gzipSync('{"paid":true}'));
  await app.publish(ODD, 'x'.repeat(3_000_000));
  await Promise.all([odd.arrived(2), pattern.arrived(1)]);
  expect(odd.read().messages[0]).toMatchObject({
    channel: '\\xff\\x00A',
    layers: ['gzip', 'json'],
    text: '{"paid":true}',
  });
  expect(odd.read(1).messages).toMatchObject([{ bytes: 3_000_000, truncated: true, text: 'x'.repeat(16_384) }]);
  expect(pattern.read().messages).toMatchObject([{ channel: 'orders', text: 'x' }]);

  await app.eval("for i = 1, 20000 do redis.call('publish', 'ordinal', i) end", 0);
  await pattern.arrived(20_001);
  expect(pattern.read().messages[0]).toMatchObject({ number: 19_802, text: '19801' });
  expect(pattern.read(20_000).messages).toMatchObject([{ text: '20000' }]);

  await jobs.close();
  await expect.poll(() => app.publish('lonely', 'x')).toBe(0);
  expect(await jobs.ended((await watch('channel', 'brief', 0.1)).id)).toMatchObject({ state: 'done' });
});

test('a pattern is taken off the receivers exactly when the server matches it', async () => {
  const server = await stoppedAfterTest(startRedis());
  const app = clientOf(server);
  await clientOf(server).psubscribe('?*');
  const { jobs, watch, send } = await pubSubOn([server]);
  for (const pattern of ['*', 'a?c', 'a[!b]c', 'a[^b]c', 'a\\x41', 'a\\*', 'é*', '[a-c]*[c]']) {
    const { id } = await watch('pattern', pattern);
    for (const channel of ['abc', 'a!c', 'axc', 'aA', 'ax41', 'a*', 'éa']) {
      expect((await send(channel)).receivers, `${pattern} ${channel}`).toBe(1);
    }
    await jobs.cancel(id);
    await expect.poll(() => app.pubsub('NUMPAT'), { interval: 5 }).toBe(1);
  }
});

test('what would harm the server, or cannot work, is refused with the cause', async () => {
  const server = await stoppedAfterTest(
    startRedis(['--user', 'default', 'on', 'nopass', '~*', 'resetchannels', '&open:*', '+@all']),
  );
  const other = await stoppedAfterTest(startRedis());
  const { cluster, jobs, watch, send } = await pubSubOn([server, other]);
  await expect(watch('pattern', '*a*a*a*a*b')).rejects.toThrow('at most 4 stars');
  await expect(watch('channel', 'n'.repeat(1025))).rejects.toMatchObject({ code: 'too-large' });
  await expect(send('open:1', 'x'.repeat(70_000))).rejects.toThrow('Nothing was published');
  await expect(send('open:1')).rejects.toThrow('Name one as node');
  const [first, second] = cluster.nodes;
  await expect(send('closed', 'x', { node: first.id })).rejects.toThrow('not permitted to use that channel');
  expect(await jobs.ended((await watch('channel', 'closed', 0.1)).id)).toMatchObject({
    state: 'failed',
    nodes: [
      { id: first.id, error: { code: 'denied' } },
      { id: second.id, ok: true },
    ],
  });

  await clientOf(other).subscribe(...Array.from({ length: 1200 }, (_, at) => `room:${at}`));
  expect(await listChannels(cluster)).toMatchObject({ truncated: true, channels: { length: 1000 } });
  await clientOf(other).config('SET', 'maxmemory', 1);
  await expect
    .poll(async () => (await listChannels(cluster)).problems)
    .toMatchObject([{ node: second.id, message: expect.stringContaining('The list of channels') }]);
});

test('behind a slow link, the view stops before its backlog evicts a key', async () => {
  const server = await stoppedAfterTest(startRedis(NO_HISTOGRAMS));
  const app = clientOf(server);
  await app.eval("for i = 1, 2000 do redis.call('set', i, string.rep('x', 2000)) end", 0);
  const { jobs, watch } = await pubSubOn([(await stoppedAfterTest(slowLink(server, 1_000_000))).endpoint]);
  await leaveFree(app, 30_000_000);
  const { id } = await watch('channel', 'feed');
  // The first of these would take 4 s to arrive.
  await app.eval("for i = 1, 4 do redis.call('publish', 'feed', string.rep('x', 4000000)) end", 0);
  const job = await jobs.ended(id);
  expect(job).toMatchObject({ state: 'failed', result: { messages: 0 } });
  expect(job.nodes[0].error.message).toMatch(/^The live view stopped about .* behind/);
  expect(await figureOf(app, 'evicted_keys')).toBe(0);
});

test('on a Redis Cluster each message is seen once, and a sharded channel on its shard', async () => {
  const { primaries } = await stoppedAfterTest(
    startRedisCluster({ primaries: 2, args: ['--notify-keyspace-events', 'E$'] }),
  );
  const [left, right] = primaries;
  // `a` is in slot 15495, which the second node serves, and `b` in 3300.
  await Promise.all([clientOf(left).subscribe('a'), clientOf(right).subscribe('a'), clientOf(right).ssubscribe('a')]);
  const { cluster, jobs, watch, send } = await pubSubOn([left]);
  const [plain, sharded, events] = [
    await watch('channel', 'a'),
    await watch('sharded', 'a'),
    await watch('pattern', '__keyevent@0__:*'),
  ];
  expect((await listChannels(cluster)).channels).toMatchObject([
    { name: 'a', sharded: false, subscribers: 2 },
    { name: 'a', sharded: true, subscribers: 1 },
  ]);

  await Promise.all([left.call('PUBLISH', 'a', 'left'), right.call('PUBLISH', 'a', 'right')]);
  const idOf = (server) => cluster.nodes.find(({ address }) => address === server.address).id;
  expect(await send('a', 'shard', { sharded: true })).toEqual({ node: idOf(right), receivers: 1 });
  expect(await send('a', 'moved', { sharded: true, node: idOf(left) })).toMatchObject({ node: idOf(right) });
  await Promise.all([left.call('SET', 'b', 1), right.call('SET', 'a', 1)]);
  await Promise.all([plain.arrived(2), sharded.arrived(2), events.arrived(2)]);
  const texts = (view) =>
    view
      .read()
      .messages.map(({ text }) => text)
      .sort();
  expect([plain, sharded, events].map(texts)).toEqual([
    ['left', 'right'],
    ['moved', 'shard'],
    ['a', 'b'],
  ]);

  await right.call('DEL', 'a');
  await left.call('CLUSTER', 'SETSLOT', 15495, 'IMPORTING', right.id);
  await left.call('CLUSTER', 'SETSLOT', 15495, 'NODE', left.id);
  await right.call('CLUSTER', 'SETSLOT', 15495, 'NODE', left.id);
  expect((await jobs.ended(sharded.id)).nodes[0].error.message).toContain('The channel has moved');
});
