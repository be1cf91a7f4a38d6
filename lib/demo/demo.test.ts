import { once } from 'node:events';
import { connect } from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { decodeValue } from '@/lib/values/decode';
import { textOf } from '@/lib/values/text-of';
import { startDemo } from './demo';
import { hashRing } from './hash-ring';
import { LOCALES, searchResults, token } from './shop';

let demo;
let web;
let fragments;
let sessions;
let catalog;
let api;
let redis;

const dial = (address) => connect(Number(address.split(':')[1]), '127.0.0.1');

function ask(address, command, read = text) {
  const socket = dial(address);
  socket.write(`${command}\r\nquit\r\n`);
  return read(socket);
}

async function stat(address, name, group = '') {
  return Number(new RegExp(`STAT ${name} (\\d+)`).exec(await ask(address, `stats ${group}`))?.[1]);
}

beforeAll(async () => {
  demo = await startDemo();
  [web, [fragments], [sessions], [catalog], [api]] = demo.settings.clusters.map(({ servers }) => servers);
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

// Only from 2,000 bytes is a value compressed.
const longSearch = [...Array(20).keys()].find((rank) => searchResults(rank).hits.length > 25);

test.each([
  ['user:profile:200000', 'php-serialize', 'customer200000@example.com'],
  ['user:orders:200000', 'zlib,php-serialize', 'delivered'],
  [`search:${LOCALES[longSearch % 5]}:${token(longSearch, 16)}`, 'fastlz,php-serialize', 'tookMs'],
  ['reviews:10000', 'gzip,json', 'stars'],
  ['user:avatar:200000', 'png', '89504e47'],
  ['magazine%3Aentity%3A-values%3Anode%3A1', 'php-serialize', 'Field test'],
])('%s is stored as %s', async (key, layers, part) => {
  // A key can expire or be invalidated, and is stored again at its next read.
  const read = () => ask(web[hashRing(web)(key)], `get ${key}`, buffer);
  const reply = await vi.waitUntil(() => read().then((got) => got.includes('VALUE') && got), { timeout: 20_000 });
  const flags = Number(reply.toString('latin1').split(' ')[2]);
  const decoded = decodeValue(reply.subarray(reply.indexOf('\n') + 1, -'\r\nEND\r\n'.length), { flags });
  expect(decoded.layers.join()).toBe(layers);
  expect(textOf(decoded).text).toContain(part);
});

test('Redis holds PHP sessions and pickles', async () => {
  const sessions = await redis.mgetBuffer((await redis.keys('session:*')).slice(0, 20));
  expect(decodeValue(sessions.find(Boolean)).layers).toEqual(['php-session']);
  expect(decodeValue(await redis.getBuffer('shop:1:recommendations:200000')).layers).toEqual(['pickle']);
});

test('fragments evicts from one starved class while idle classes hold the pages', async () => {
  await expect.poll(() => stat(fragments, 'evictions')).toBeGreaterThan(0);
  const evicting = [...(await ask(fragments, 'stats items')).matchAll(/items:(\d+):evicted [1-9]/g)];
  expect(evicting).toHaveLength(1);
  expect(await stat(fragments, `${evicting[0][1]}:total_pages`, 'slabs')).toBe(1);
});

test('catalog and api are full, and evict', async () => {
  await expect.poll(() => stat(catalog, 'evictions')).toBeGreaterThan(0);
  await expect.poll(() => ask(api, 'info stats')).toMatch(/evicted_keys:[1-9]/);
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
  for (const address of [...web, fragments, sessions, catalog, api]) {
    await expect(once(dial(address), 'connect')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  }
});
