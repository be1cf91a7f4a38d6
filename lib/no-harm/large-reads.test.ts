import { test } from 'vitest';
import { withMemcachedClient, withRedisClient } from '@/e2e/support/caches';
import { createAnyProtocolNode } from '@/lib/engines/memcached/any-protocol';
import { createRedisNode } from '@/lib/engines/redis/node';
import { startMemcached, startRedis } from '@/lib/servers/local-server';
import { slowLink } from '@/lib/servers/testing/slow-link';

const BYTES = 10_000_000;
const KEY = Buffer.from('large');

const memcached = async () => {
  const server = withMemcachedClient(await startMemcached(['-m', '64', '-I', '16m']));
  await server.set('large', Buffer.alloc(BYTES));
  return { server, create: createAnyProtocolNode };
};

const redis = (store) => async () => {
  const server = withRedisClient(await startRedis(['--rdbcompression', 'no']));
  await store(server.client, Buffer.alloc(BYTES));
  return { server, create: createRedisNode };
};

const HOLDERS = {
  'a memcached item': memcached,
  'a Redis string': redis((client, data) => client.set('large', data)),
  'a Redis hash, which comes in one piece': redis((client, data) => client.hset('large', 'field', data)),
};

test.concurrent.for(Object.keys(HOLDERS))(
  '%s may take longer than the timeout, while polls go on and leave it out',
  async (name, { expect, onTestFinished }) => {
    const { server, create } = await HOLDERS[name]();
    onTestFinished(server.stop);
    const relay = await slowLink(server, 4_000_000);
    onTestFinished(relay.stop);
    const node = create(relay.endpoint, { timeoutMs: 2000 });
    onTestFinished(() => node.close());

    let done = false;
    const copying = node.copyKeys([KEY], { maxBytes: 2 * BYTES }).finally(() => {
      done = true;
    });
    const foreignHits = [];
    while (!done) {
      const { counters, own } = await node.read();
      foreignHits.push(counters.hits - own.hits);
    }
    expect((await copying)[0].data.length).toBeGreaterThanOrEqual(BYTES);
    expect(new Set(foreignHits)).toEqual(new Set([0]));
    expect(foreignHits.length).toBeGreaterThan(10);
  },
);
