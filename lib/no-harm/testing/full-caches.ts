import { withMemcachedClient, withRedisClient } from '@/e2e/support/caches';
import { startMemcached, startRedis } from '@/lib/servers/local-server';

const FREE_BYTES = 500_000;
export const ITEMS = 50;
const ITEM_BYTES = 20_000;
export const LARGE_BYTES = 1_500_000;

const range = (length) => Array.from({ length }, (_, at) => at);

/** Redis 7 sets 24 kB aside for each command at its first use, which would soon leave far less free than is meant. */
export const NO_HISTOGRAMS = ['--latency-tracking', 'no'];

export const figureOf = async (client, name) => Number(new RegExp(`^${name}:(\\d+)`, 'm').exec(await client.info())[1]);

export async function leaveFree(client, bytes) {
  const limit = (await figureOf(client, 'used_memory')) + bytes;
  await client.config('SET', 'maxmemory', limit, 'maxmemory-policy', 'allkeys-lru');
  return limit;
}

/**
 * A row for each engine. It starts a server that holds `item:N` and `large` and has about 500 kB free. `harm` gives
 * figures that looking must leave as they are, and `write` stores a key as the application would.
 */
export const FULL_CACHES = {
  async memcached() {
    const server = withMemcachedClient(await startMemcached(['-m', '64', '-I', '2m']));
    await server.fill('item:', ITEMS, ITEM_BYTES);
    await server.fill('ballast:', 12, 400_000);
    await server.set('large', 'x'.repeat(LARGE_BYTES));
    const write = () => server.set('written', 'x'.repeat(100));
    await write();
    // memcached takes memory a page at a time, so this leaves only the free chunks of the pages that it has.
    const [, taken] = /total_malloced (\d+)/.exec(await server.command('stats slabs'));
    await server.command(`cache_memlimit ${Math.ceil(taken / 2 ** 20)}`);
    return {
      server,
      write,
      harm: async () => ({ evicted: (await server.stats()).evictions }),
      consoleReads: { 'get item:1': 'VALUE item:1', 'stats items': 'STAT items' },
    };
  },

  async redis() {
    const server = withRedisClient(await startRedis(NO_HISTOGRAMS));
    const { client } = server;
    await client.setbit('bitmap', 9 * 2 ** 23, 1);
    await client.setrange('large', LARGE_BYTES - 1, 'x');
    for (const at of range(ITEMS)) await client.set(`item:${at}`, 'x'.repeat(ITEM_BYTES));
    for (const at of range(24)) await client.hset('hash', `field:${at}`, 'x'.repeat(30_000));
    for (const at of range(30)) await client.set(`long:${at}:${'n'.repeat(20_000)}`, 1);
    await client.multi().xadd('stream', '*', 'a', 1).xgroup('CREATE', 'stream', 'all', '0').exec();
    await client.eval("for i = 1, 5000 do redis.call('xgroup', 'createconsumer', 'stream', 'all', i) end", 0);
    await client.xgroup('CREATE', 'stream', 'few', '0');
    await client.call('XREADGROUP', 'GROUP', 'few', 'worker', 'STREAMS', 'stream', '>');
    // Reading as a group counted as hits.
    await client.config('RESETSTAT');
    const write = () => client.set('written', 'x'.repeat(100));
    await write();
    const limit = await leaveFree(client, FREE_BYTES);
    return {
      server,
      write,
      // On loopback the kernel often takes a long reply before Redis next evicts. Its peak still shows the reply.
      harm: async () => ({
        evicted: await figureOf(client, 'evicted_keys'),
        bytesOverLimit: Math.max(0, (await figureOf(client, 'used_memory_peak')) - limit),
      }),
      stream: 'stream',
      bitmap: { name: 'bitmap', set: 1 },
      collection: { name: 'hash', members: 24 },
      consoleReads: {
        'GET item:1': 'xxx',
        'GETRANGE large 0 999999': 'maxmemory',
        'HGETALL hash': 'maxmemory',
        'HSCAN hash 0 COUNT 1000': 'maxmemory',
        'HVALS hash': 'maxmemory',
        'DUMP large': 'maxmemory',
        'MGET item:1 item:2': 'xxx',
        'BITCOUNT large': '(integer)',
        'HGET hash field:1': 'xxx',
        'SCAN 0 COUNT 1000': '1) "0"',
      },
    };
  },
};
