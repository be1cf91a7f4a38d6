import { afterAll, beforeAll, expect, test } from 'vitest';
import { nodeIdOf } from '@/lib/engines/endpoint';
import { slotOf } from '@/lib/engines/redis/topology/slot';
import { discovered } from '@/lib/monitor/testing/watch';
import { startRedisCluster } from '@/lib/servers/redis-topologies';
import { readMembers, writeMember } from './key-members';
import { writeKey } from './write-key';

const scans = { noteWritten() {}, noteDeleted() {} };

let redis;
beforeAll(async () => {
  redis = await startRedisCluster({ replicas: 0 });
});
afterAll(() => redis.stop());

test('in a Redis Cluster, a new key goes to its owner, and changes follow a key that is moving', async () => {
  const cluster = await discovered([redis.primaries[0]]);
  const [text, hash] = [{ name: '{a}text' }, { name: '{a}hash' }];
  const field = { type: 'hash', name: { text: 'f' } };
  const { node } = await writeKey(cluster, scans, text, { text: 'old', ttlSec: 600 });
  await writeMember(cluster, scans, hash, { ...field, op: 'add', value: { text: 'old' }, newKey: {} });
  const from = redis.primaries.find((primary) => nodeIdOf(primary) === node);
  const to = redis.primaries.find((primary) => primary !== from);
  expect(await from.call('DBSIZE')).toBe(2);

  const slot = slotOf(Buffer.from('a'));
  await to.call('CLUSTER', 'SETSLOT', slot, 'IMPORTING', from.id);
  await from.call('CLUSTER', 'SETSLOT', slot, 'MIGRATING', to.id);
  await from.call('MIGRATE', to.host, to.port, '', 0, 20_000, 'KEYS', text.name, hash.name);

  const written = await writeKey(cluster, scans, text, { text: 'new' });
  expect(written.node).toBe(nodeIdOf(to));
  expect(written.ttlSec).toBeGreaterThan(500);
  await expect(writeKey(cluster, scans, hash, { text: 'new' })).rejects.toMatchObject({ code: 'conflict' });
  await writeMember(cluster, scans, hash, { ...field, op: 'edit', value: { text: 'new' } });
  expect((await readMembers(cluster, { ...hash, limit: 10 })).members).toMatchObject([{ value: { text: 'new' } }]);
  expect(await from.call('DBSIZE')).toBe(0);
});
