import { expect, test } from 'vitest';
import { ownClientName } from '@/lib/engines/redis/handshake';
import { aclUser, LOGIN, redisForTest } from '@/lib/engines/redis/testing/redis-subject';
import { watch } from '@/lib/monitor/testing/watch';
import { adviceFor } from './gather';
import { fillHugeHash, readHugeHash, runSlowScripts } from './testing/slow-commands';

const sources = { history: { read: async () => ({ points: [], stepMs: 1 }) }, diagnoses: { explain: () => null } };

async function polled(server, more = {}) {
  const cluster = watch([server], more);
  await cluster.rediscover();
  await cluster.nodes[0].poll();
  return cluster;
}
const findingOf = ({ findings }, id) => findings.find((finding) => finding.id === id);

test('a huge key is found in its database, and named only to those who may see keys', async () => {
  const { server, redis } = await redisForTest();
  await redis.set('cart:secret', 'small');
  await redis.select(2);
  await fillHugeHash(redis, 'cart:secret');
  await readHugeHash(redis, 'cart:secret');
  const cluster = await polled(server);
  const advice = await adviceFor(cluster, sources, 'inspector');
  const { evidence, keys, advice: remedy } = findingOf(advice, 'huge-key');
  expect(evidence[0].text).toMatch(/^HGETALL from .+ took .* on a hash of [\d.]+ MB/);
  expect(remedy).toContain('HSCAN');
  expect(keys).toMatchObject([{ name: 'cart:secret', db: 2 }]);
  expect(findingOf(advice, 'slow-command')?.evidence[0].text ?? '').not.toContain('HGETALL');

  const forViewer = await adviceFor(cluster, sources, 'viewer');
  expect(findingOf(forViewer, 'huge-key').keys).toBeNull();
  for (const secret of ['secret', keys[0].id]) expect(JSON.stringify(forViewer)).not.toContain(secret);
  await cluster.nodes[0].poll();
  expect(cluster.nodes[0].current.metrics.getsPerSec).toBe(0);
});

test("a slow command is named, but not when it was Cachescope's own, nor by a secret name", async () => {
  const { server, redis } = await redisForTest(['--rename-command', 'EVAL_RO', 'hunter2']);
  const evidence = async () =>
    findingOf(await adviceFor(await polled(server), sources), 'slow-command')?.evidence[0].text;
  await redis.client('SETNAME', ownClientName());
  await runSlowScripts(redis);
  expect((await evidence()) ?? '').not.toContain('EVAL');
  await redis.client('SETNAME', 'reports');
  await runSlowScripts(redis);
  await runSlowScripts(redis, 'hunter2');
  const text = await evidence();
  expect(text).toMatch(/EVAL from reports took [\d.]+ m?s, the longest of 3 slow calls/);
  expect(text).toContain('A renamed command from reports');
  expect(text).not.toMatch(/hunter2/i);
});

test.each([
  [['--slowlog-log-slower-than', '-1'], {}, 'The slow log is off'],
  [aclUser('~*', '+@all', '-slowlog'), LOGIN, 'Grant +slowlog|get'],
  [aclUser('~*', '+@all', '-client|setname'), LOGIN, "could be Cachescope's own"],
])('nothing is blamed or passed under %j', async (args, login, reason) => {
  const { server, redis } = await redisForTest(args);
  await runSlowScripts(redis);
  const advice = await adviceFor(await polled(server, login), sources);
  expect(findingOf(advice, 'slow-command')).toBeUndefined();
  expect(advice.skipped.find(({ check }) => check === 'Slow commands').reason).toContain(reason);
});
