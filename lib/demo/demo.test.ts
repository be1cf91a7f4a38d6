import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startDemo } from './demo';
import { hashRing } from './hash-ring';

let demo;
let web;
let fragments;
let sessions;
let redis;

const dial = (address) => connect(Number(address.split(':')[1]), '127.0.0.1');

function ask(address, command) {
  const socket = dial(address);
  socket.write(`${command}\r\nquit\r\n`);
  return text(socket);
}

async function stat(address, name, group = '') {
  return Number(new RegExp(`STAT ${name} (\\d+)`).exec(await ask(address, `stats ${group}`))?.[1]);
}

beforeAll(async () => {
  demo = await startDemo();
  [web, [fragments], [sessions]] = demo.settings.clusters.map(({ servers }) => servers);
  redis = new Redis(`redis://${sessions}`, { protocol: 2, disableClientInfo: true }).on('error', () => {});
});

afterAll(async () => {
  redis.disconnect();
  await demo.stop();
});

test('the pool holds tens of thousands of keys, each on the node that the ring gives', async () => {
  for (const node of web) {
    expect(await stat(node, 'curr_items')).toBeGreaterThan(8000);
    expect(await stat(node, 'evictions')).toBe(0);
  }
  const key = 'config:navigation';
  const replies = await Promise.all(web.map((node) => ask(node, `get ${key}`)));
  expect(replies.flatMap((reply, index) => (reply.startsWith('VALUE') ? index : []))).toEqual([hashRing(web)(key)]);
});

test('fragments evicts from one starved class while idle classes hold the pages', async () => {
  await expect.poll(() => stat(fragments, 'evictions')).toBeGreaterThan(0);
  const evicting = [...(await ask(fragments, 'stats items')).matchAll(/items:(\d+):evicted [1-9]/g)];
  expect(evicting).toHaveLength(1);
  expect(await stat(fragments, `${evicting[0][1]}:total_pages`, 'slabs')).toBe(1);
});

test('Redis holds every data type, in two databases', async () => {
  for (const type of ['string', 'hash', 'list', 'set', 'zset', 'stream']) {
    const [, keys] = await redis.scan(0, 'COUNT', 100_000, 'TYPE', type);
    expect(keys.length, type).toBeGreaterThan(0);
  }
  expect(await redis.info('keyspace')).toMatch(/db0:keys=\d+,expires=[1-9].*db1:keys=/s);
  expect(await redis.info('errorstats')).not.toContain('errorstat_');
});

test('the traffic refills flushed servers and outlives a dead one', async () => {
  await redis.flushall();
  await expect.poll(() => redis.dbsize()).toBeGreaterThan(50);

  const key = 'config:feature-flags';
  const home = web[hashRing(web)(key)];
  const other = web.find((node) => node !== home);
  process.kill(await stat(other, 'pid'), 'SIGKILL');
  expect(await ask(home, 'flush_all')).toMatch(/^OK/);
  const sets = await stat(home, 'cmd_set');
  await expect.poll(() => stat(home, 'cmd_set')).toBeGreaterThan(sets + 200);
  await expect.poll(() => ask(home, `get ${key}`)).toMatch(/^VALUE/);
});

test('stop ends every server', async () => {
  await demo.stop();
  for (const address of [...web, fragments, sessions]) {
    await expect(once(dial(address), 'connect')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  }
});
