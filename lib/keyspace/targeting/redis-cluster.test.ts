import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { nodeIdOf } from '@/lib/engines/endpoint';
import { slotOf } from '@/lib/engines/redis/topology/slot';
import { discovered, rolesOf } from '@/lib/monitor/testing/watch';
import { startRedisCluster } from '@/lib/servers/redis-topologies';
import { countsOf, keyWork } from '../testing/key-work';

const USERS = Array.from({ length: 100 }, (_, at) => `u:${at + 1}`);
const login = (name, ...rules) => ['--user', name, 'on', '>secret', '~*', '+@all', ...rules];

let redis;
beforeAll(async () => {
  redis = await startRedisCluster({ replicas: 1, args: login('blind', '-cluster', '-info') });
});
afterAll(() => redis.stop());
beforeEach(() => Promise.all(redis.primaries.map((node) => node.call('FLUSHALL'))));

const sizes = () => Promise.all(redis.primaries.map((node) => node.call('DBSIZE')));
const byNode = (counts) => Object.fromEntries(counts.map((count, at) => [nodeIdOf(redis.primaries[at]), count]));

async function beginMove(key, from, to) {
  const slot = slotOf(Buffer.from(key));
  await to.call('CLUSTER', 'SETSLOT', slot, 'IMPORTING', from.id);
  await from.call('CLUSTER', 'SETSLOT', slot, 'MIGRATING', to.id);
  return {
    carry: (...keys) => from.call('MIGRATE', to.host, to.port, '', 0, 20_000, 'KEYS', ...keys),
    async finish() {
      for (const node of new Set([to, from, ...redis.primaries]))
        await node.call('CLUSTER', 'SETSLOT', slot, 'NODE', to.id);
    },
  };
}
const otherThan = (node) => redis.primaries.find((other) => other !== node);

test('a key gets the slot that Redis gives it', async () => {
  const keys = [
    '',
    'u:1',
    '{a}b',
    'a{}b',
    '{}{a}',
    '{{a}}',
    'a{b}{c}',
    '}a{',
    '{a',
    'привет',
    [0x92, 0x7b, 0xff, 0x7d],
  ];
  for (const key of keys.map((each) => Buffer.from(each))) {
    expect(slotOf(key)).toBe(await redis.primaries[0].call('CLUSTER', 'KEYSLOT', key));
  }
});

test('from a replica as the seed, a scan, a deletion and a flush reach each primary, with true counts', async () => {
  const cluster = await discovered([redis.replicas[0]]);
  const work = keyWork(cluster);
  const owners = await redis.put(USERS);
  const counts = byNode(await sizes());
  expect(await work.read('u:7')).toMatchObject({ node: nodeIdOf(owners[6]), value: { text: 'value of u:7' } });

  const scan = await work.scan();
  expect(scan).toMatchObject({ state: 'done', result: { keys: 100 } });
  expect(countsOf(scan)).toEqual(counts);

  const deletion = await work.delete([...USERS, 'absent']);
  expect(deletion).toMatchObject({ state: 'done', result: { deleted: 100 } });
  expect(countsOf(deletion)).toEqual(counts);
  expect([await sizes(), await work.listed(scan)]).toEqual([[0, 0, 0], 0]);

  await redis.put(USERS);
  expect(await work.flush()).toMatchObject({ state: 'done', result: { flushed: 3 } });
  expect(await sizes()).toEqual([0, 0, 0]);
});

test('a replica is listed, and its items are not counted twice', async () => {
  const cluster = await discovered([redis.primaries[1]]);
  await redis.put(USERS);
  await expect.poll(() => redis.replicas[0].call('DBSIZE')).toBe((await sizes())[0]);
  await cluster.poll();
  expect((await rolesOf(cluster))[redis.replicas[0].address]).toBe('replica');
  expect(cluster.view([])).toMatchObject({ totals: { items: 100 }, coverage: { nodes: 4, up: 4 } });
});

test('there is only database 0', async () => {
  const work = keyWork(await discovered([redis.primaries[0]]));
  for (const call of [work.scan(1), work.flush(1), work.read('a', 1), work.deleteOne('a', 1), work.delete(['a'], 1)]) {
    await expect(call).rejects.toMatchObject({
      code: 'bad-request',
      message: expect.stringMatching(/only database 0/),
    });
  }
});

test('keys are found and deleted on both sides of a slot that is being moved', async () => {
  const [from] = await redis.put(['{ask}1', '{ask}2', '{ask}3']);
  const to = otherThan(from);
  const move = await beginMove('{ask}', from, to);
  await move.carry('{ask}1', '{ask}2');
  const work = keyWork(await discovered([from]));

  expect(await work.read('{ask}1')).toMatchObject({ node: nodeIdOf(to), type: 'string', ttlSec: -1 });
  expect(await work.read('{ask}3')).toMatchObject({ node: nodeIdOf(from) });
  await expect(work.read('{ask}4')).rejects.toMatchObject({ code: 'not-found' });
  const scan = await work.scan();
  expect([scan.state, await work.listed(scan)]).toEqual(['done', 3]);

  const deletion = await work.delete(['{ask}1', '{ask}2', '{ask}3', '{ask}4']);
  expect(deletion).toMatchObject({ state: 'done', result: { deleted: 3 } });
  expect(countsOf(deletion)).toEqual({ [nodeIdOf(from)]: 1, [nodeIdOf(to)]: 2 });
  expect(await sizes()).toEqual([0, 0, 0]);
  await move.finish();
});

test('a slot that moved unnoticed is followed, and a scan that it overtook is not called done', async () => {
  const [from] = await redis.put(['{moved}1', '{moved}2']);
  const to = otherThan(from);
  const cluster = await discovered([from]);
  const work = keyWork(cluster);
  const move = await beginMove('{moved}', from, to);
  await move.carry('{moved}1', '{moved}2');
  await move.finish();

  expect(await work.read('{moved}1')).toMatchObject({ node: nodeIdOf(to) });
  expect(await work.deleteOne('{moved}1')).toEqual({ deleted: 1 });
  expect(await work.scan()).toMatchObject({ state: 'failed', error: { code: 'conflict' } });
  expect(cluster.holdersOf(Buffer.from('{moved}2')).map(({ id }) => id)).toEqual([nodeIdOf(to)]);
  expect(await work.scan()).toMatchObject({ state: 'done', result: { keys: 1 } });
});

test('a user who may not list the nodes is told so, and a flush of the seed is not called done', async () => {
  const cluster = await discovered([redis.primaries[0]], { username: 'blind', password: 'secret' });
  const error = { message: expect.stringContaining('+cluster|nodes') };
  expect(await keyWork(cluster).flush()).toMatchObject({ state: 'failed', error });
});
