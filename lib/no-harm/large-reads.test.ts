import { test } from 'vitest';
import { withMemcachedClient, withRedisClient } from '@/e2e/support/caches';
import { createAnyProtocolNode } from '@/lib/engines/memcached/any-protocol';
import { createSaslNode } from '@/lib/engines/memcached/sasl/node';
import { createRedisNode } from '@/lib/engines/redis/node';
import { startMemcached, startRedis } from '@/lib/servers/local-server';
import { slowLink } from '@/lib/servers/testing/slow-link';

const BYTES = 10_000_000;
const KEY = Buffer.from('large');

const memcached = (create) => async () => {
  const server = withMemcachedClient(await startMemcached(['-m', '64', '-I', '16m']));
  await server.set('large', Buffer.alloc(BYTES));
  return { server, create };
};

const redis = (store) => async () => {
  const server = withRedisClient(await startRedis(['--rdbcompression', 'no']));
  await store(server.client, Buffer.alloc(BYTES));
  return { server, create: createRedisNode };
};

const HOLDERS = {
  'a memcached item': memcached(createAnyProtocolNode),
  'an item over the binary protocol': memcached((endpoint, access) => createSaslNode(endpoint, access, () => {})),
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
    // The binary protocol tells no expiry, so it cannot make a copy.
    const whole = { maxBytes: 2 * BYTES };
    const reading = name.includes('binary')
      ? node.readValue(KEY, whole)
      : node.copyKeys([KEY], whole).then(([copy]) => copy);
    const copying = reading.finally(() => {
      done = true;
    });
    const foreignHits = [];
    while (!done) {
      const { counters, own } = await node.read();
      foreignHits.push(counters.hits - own.hits);
    }
    expect((await copying).data.length).toBeGreaterThanOrEqual(BYTES);
    expect(new Set(foreignHits)).toEqual(new Set([0]));
    expect(foreignHits.length).toBeGreaterThan(10);
  },
);
