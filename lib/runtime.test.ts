import pino from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { withRedisClient } from '@/e2e/support/caches';
import { adviceFor } from '@/lib/advisor/gather';
import { explain } from '@/lib/alerts/channels/wording';
import { Settings } from '@/lib/config/settings';
import { stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { startRedis } from '@/lib/servers/local-server';
import { dataFolder } from '@/lib/store/testing/stores';
import { startRuntime } from './runtime';

const VALUE = 'x'.repeat(2000);
const PATIENCE = { interval: 100, timeout: 12_000 };
const batch = (count, act) => Promise.all(Array.from({ length: count }, act));
const redisUnder = (policy) =>
  stoppedAfterTest(startRedis(['--maxmemory', '6mb', '--maxmemory-policy', policy]).then(withRedisClient));

function watching({ host, port }, rules = []) {
  const clusters = [{ id: 'web', engine: 'redis', timeout: '20s', servers: [`${host}:${port}`] }];
  const settings = { dataDir: dataFolder(), poll: '250ms', census: { every: '1s' }, clusters, alerts: { rules } };
  const runtime = startRuntime(Settings.parse(settings), pino({ level: 'silent' }));
  onTestFinished(runtime.stop);
  return runtime;
}

test('an alert names the keys without a TTL, what grew and the victims, and changes no setting', async () => {
  const server = await redisUnder('volatile-lru');
  const { client } = server;
  let next = 0;
  await batch(1800, () => client.set(`session:${next++}`, VALUE, 'EX', 3600));
  const runtime = watching(server, [{ id: 'mine', metric: 'evictionsPerSec', above: 1, for: '0s' }]);
  await expect.poll(() => runtime.censuses.view(runtime.fleet.clusters[0]).takenAt, PATIENCE).not.toBeNull();
  await batch(1500, () => client.set(`report:${next++}`, VALUE));

  await expect
    .poll(async () => {
      await batch(10, () => client.set(`session:${next++}`, VALUE, 'EX', 3600));
      return runtime.alerts.firing()[0]?.diagnosis;
    }, PATIENCE)
    .toMatchObject({
      cause: 'no-expiry',
      neverExpiring: [{ namespace: 'report:' }],
      growth: [{ namespace: 'report:' }],
      victims: [{ namespace: 'session:' }],
      evidence: { victimIdleSec: expect.any(Number) },
    });
  const [alert] = runtime.alerts.firing();
  expect(explain(alert)).toMatch(/Without a TTL \(estimated\): report: .*Grew \(estimated\): report: \+/);
  expect(alert.summary).not.toMatch(/report:|session:/);
  expect(await client.info('commandstats')).not.toContain('config|set');
}, 30_000);

test('evictions of old keys at the usual rate are routine, until recent keys go', async () => {
  const server = await redisUnder('allkeys-lru');
  const { client } = server;
  await client.set('model', VALUE);
  const dump = await client.dumpBuffer('model');
  let next = 0;
  const storeOld = (count) => batch(count, () => client.restore(`page:${next++}`, 0, dump, 'IDLETIME', 7200));
  await storeOld(4000);
  const runtime = watching(server);
  const [cluster] = runtime.fleet.clusters;
  const verdictAfter = (work) => expect.poll(() => work().then(() => runtime.diagnoses.verdictsOn(cluster)), PATIENCE);

  await verdictAfter(() => storeOld(5)).toMatchObject([{ kind: 'routine', victimIdleSec: expect.closeTo(7200, -3.5) }]);
  const { memory } = await adviceFor(cluster, runtime);
  expect(memory.reason).toContain('Evictions are routine');
  expect(memory.answer).not.toBe('yes');
  await verdictAfter(() => batch(1000, () => client.set(`new:${next++}`, VALUE))).toMatchObject([{ kind: 'recent' }]);
}, 30_000);
