import { expect, test } from 'vitest';
import { ALL_FACTS, bytes, listed } from '@/lib/engines/testing/subject';
import { panelsAt } from './testing/redis-subject';
import { bulk, info, scriptedRedis } from './testing/scripted-redis';

const COMMON = { Memory: 'used_memory:900 maxmemory:1000', Stats: 'keyspace_hits:3 keyspace_misses:1 evicted_keys:2' };
const FIGURES = {
  counters: { gets: 4, hits: 3, evictions: 2 },
  gauges: { items: 5, usedBytes: 900, limitBytes: 1000 },
};

async function nodeWith(sections, script = {}) {
  const node = await scriptedRedis({ INFO: info({ ...COMMON, ...sections }), ...script });
  expect(await node.read()).toMatchObject(FIGURES);
  return node;
}

test('Valkey has its own version, not the one that it gives clients', async () => {
  const node = await nodeWith({
    Server: 'redis_version:7.2.4 server_name:valkey valkey_version:8.1.1 server_mode:standalone',
    Keyspace: 'db0:keys=5,expires=1,avg_ttl=9,keys_with_volatile_items=0',
  });
  expect(await node.read()).toMatchObject({ product: 'Valkey', version: '8.1.1', role: 'primary' });
});

test('an active replica of KeyDB takes writes, and is broken when any of its links is', async () => {
  const node = await nodeWith({
    Server: 'redis_version:6.3.4',
    Clients: 'connected_clients:1 current_client_thread:0',
    Replication: 'role:active-replica master_global_link_status:down master_link_status:up',
    Keyspace: 'db0:keys=5,expires=1,avg_ttl=9,cached_keys=7',
  });
  expect(await node.read()).toMatchObject({
    product: 'KeyDB',
    version: '6.3.4',
    role: 'primary',
    gauges: { replicationBroken: 1 },
  });
});

test.for(['dragonfly_version', 'dfly_version'])(
  'Dragonfly, by %s, with -1 for what it does not count',
  async (name) => {
    const node = await nodeWith({
      Server: `redis_version:7.4.0 ${name}:df-v1.27.1`,
      Clients: 'connected_clients:1 max_clients:64000',
      Stats: `${COMMON.Stats} rejected_connections:-1 oom_rejections:6`,
      Persistence: 'last_success_save:0 saving:0 rdb_changes_since_last_success_save:8',
      Replication:
        'role:replica master_host:::1 master_port:6379 master_link_status:down master_last_io_seconds_ago:40',
      Errorstats: '',
      Keyspace: 'db0:keys=5,expires=0,hits=1,misses=2,hit_ratio=33.33,avg_ttl=-1',
    });
    expect(await node.read()).toMatchObject({
      product: 'Dragonfly',
      version: '1.27.1',
      role: 'replica',
      counters: { refusedConnections: null },
      refusals: { memory: { errors: 6 } },
      gauges: { maxConnections: 64_000, replicationBroken: 1, replicationLagSec: 40 },
    });
    expect(await node.memory()).toMatchObject({ usedBytes: 900, fragmentationRatio: null });
    expect(await panelsAt(node)).toEqual({
      Replication: { Role: 'Replica', Primary: '[::1]:6379', Link: 'Down', 'Down for': 40 },
      Persistence: { 'Changes not in a snapshot': 8 },
    });
  },
);

const KEYSPACE = { Keyspace: 'db0:keys=5,expires=0,avg_ttl=0' };
const unknown = (socket, [name]) => socket.write(`-ERR unknown command '${name}', with args beginning with: \r\n`);

test('ElastiCache Serverless lacks much, and its cursors pass 2^53', async () => {
  const CURSOR = '9286422431637966426';
  const page = (next, key) => `*2\r\n${bulk(next)}*1\r\n${bulk(key)}`;
  const node = await nodeWith(KEYSPACE, {
    ...Object.fromEntries(['CONFIG', 'CLIENT', 'MEMORY', 'OBJECT'].map((name) => [name, unknown])),
    SCAN: (socket, [, cursor]) => socket.write({ 0: page(CURSOR, 'a'), [CURSOR]: page('0', 'b') }[cursor]),
    TYPE: '+string\r\n',
    PTTL: ':5000\r\n',
  });
  expect([...(await listed(node)).keys()]).toEqual(['a', 'b']);
  expect(await node.describeKeys([bytes('a')], { facts: ALL_FACTS })).toMatchObject([
    { type: 'string', ttlSec: 5, bytes: null, idleSec: null },
  ]);
  expect(node.capabilities().connections.reason).toContain('hosted service');
  expect(Object.keys((await panelsAt(node)).Restrictions)).toEqual(['Settings', 'Key sizes']);
});

test("Upstash's empty settings are withheld, not an empty list", async () => {
  const node = await nodeWith({ ...KEYSPACE, Persistence: '', Replication: '' }, { CONFIG: '*0\r\n' });
  await expect(node.stats('settings')).rejects.toMatchObject({ code: 'unsupported' });
  expect(await panelsAt(node)).toEqual({ Restrictions: { Settings: expect.stringContaining('console') } });
});

test('a Sentinel is not taken for an empty cache', async () => {
  const node = await scriptedRedis({ INFO: info({ Server: 'redis_version:7.0.15 redis_mode:sentinel' }) });
  await expect(node.read()).rejects.toThrow('sentinel.master');
});
