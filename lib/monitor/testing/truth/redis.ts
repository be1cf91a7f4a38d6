import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { type TestRedis, withRedisClient } from '@/e2e/support/caches';
import { freePort, startRedis } from '@/lib/servers/local-server';
import { stoppedAfterTest } from '../watch';
import { type EngineUnderTrouble, type Outcome, times } from './harness';

const VALUE = 'v'.repeat(20_000);
const limited = (policy: string) => ['--maxmemory', '4mb', '--maxmemory-policy', policy];

const written = (reply: Promise<unknown>): Promise<Outcome> =>
  reply.then(
    () => 'stored',
    () => 'failed',
  );
const writes = ({ client }: TestRedis, count = 20) => times(count, (at) => written(client.set(`k${at}`, VALUE)));
const reads = ({ client }: TestRedis, count = 20) =>
  times(count, async (at): Promise<Outcome> => ((await client.get(`k${at}`)) === null ? 'miss' : 'hit'));
const traffic = (count: number) => async (redis: TestRedis) => [
  ...(await writes(redis, count)),
  ...(await reads(redis, count)),
];
const info = async ({ client }: TestRedis, name: string) => new RegExp(`${name}:(\\w+)`).exec(await client.info())?.[1];

/** A folder in the snapshot's place stops root too, which a lack of permission would not. */
async function failToSave(redis: TestRedis) {
  await writes(redis, 10);
  mkdirSync(join(redis.dir, 'dump.rdb'));
  await redis.client.bgsave();
  await expect.poll(() => info(redis, 'rdb_last_bgsave_status')).toBe('err');
}

const SNAPSHOTS = ['--save', '3600 1000000'];
const SNAPSHOT_FAILED = /cannot save to disk\. Its last snapshot failed/;

export const redisUnderTrouble: EngineUnderTrouble<TestRedis> = {
  engine: 'redis',
  async start(args) {
    const redis = await stoppedAfterTest(startRedis(args).then(withRedisClient));
    return { server: redis, client: redis };
  },
  troubles: [
    {
      name: 'no trouble',
      work: async (redis) => [...(await writes(redis, 15)), ...(await reads(redis))],
      meets: ['stored', 'hit', 'miss'],
      health: 'healthy',
    },
    {
      name: 'full, evicting',
      args: limited('allkeys-lru'),
      work: traffic(300),
      meets: ['stored', 'hit', 'miss'],
      health: 'warning',
      alerts: { evictions: /allkeys-lru evicts/ },
      memory: /^Yes: items in use/,
    },
    ...['noeviction', 'volatile-lru'].map((policy) => ({
      name: `full under ${policy}`,
      args: limited(policy),
      work: traffic(300),
      meets: ['stored', 'failed', 'hit', 'miss'],
      health: 'critical',
      alerts: { 'writes-refused': /for lack of memory/ },
      memory: /^Yes: writes are being refused/,
      findings: ['writes-refused'],
    })),
    {
      name: 'full, written to by scripts',
      args: ['--maxmemory', '1'],
      work: ({ client }) => times(20, () => written(client.eval("return redis.call('set', KEYS[1], 1)", 1, 'k'))),
      meets: ['failed'],
      health: 'critical',
      alerts: { 'writes-refused': /for lack of memory/ },
      memory: /^Yes: writes are being refused/,
    },
    {
      name: 'nearly full under volatile-lru, with no TTLs',
      args: ['--maxmemory-policy', 'volatile-lru'],
      async prepare(redis) {
        await writes(redis, 500);
        await redis.client.config('SET', 'maxmemory', Math.round(Number(await info(redis, 'used_memory')) / 0.95));
      },
      work: reads,
      meets: ['hit'],
      health: 'healthy',
      memory: /^Yes, soon/,
      findings: ['few-ttls'],
    },
    {
      name: 'a failed snapshot (MISCONF), which also refuses PING',
      args: SNAPSHOTS,
      prepare: failToSave,
      async work(redis) {
        await expect(redis.client.ping()).rejects.toThrow(/MISCONF/);
        return traffic(20)(redis);
      },
      meets: ['failed', 'hit', 'miss'],
      health: 'critical',
      alerts: { 'writes-refused': /cannot save to disk \(MISCONF\)/, 'save-failed': SNAPSHOT_FAILED },
      findings: ['writes-refused', 'save-failed'],
    },
    {
      name: 'a failed snapshot that stops no write',
      args: [...SNAPSHOTS, '--stop-writes-on-bgsave-error', 'no'],
      prepare: failToSave,
      work: traffic(20),
      meets: ['stored', 'hit'],
      health: 'critical',
      alerts: { 'save-failed': SNAPSHOT_FAILED },
    },
    {
      name: 'too few replicas (NOREPLICAS)',
      args: ['--min-replicas-to-write', '1'],
      work: traffic(20),
      meets: ['failed', 'miss'],
      health: 'critical',
      alerts: { 'writes-refused': /too few replicas.*NOREPLICAS/ },
      findings: ['writes-refused'],
    },
    {
      name: 'a primary that has become a replica (READONLY)',
      async prepare(redis) {
        await writes(redis, 10);
        await redis.client.replicaof(redis.host, await freePort());
      },
      work: traffic(20),
      meets: ['failed', 'hit', 'miss'],
      health: 'critical',
      alerts: { 'writes-refused': /read-only replica \(READONLY\)/ },
      memory: /^Not known$/,
      findings: ['writes-refused'],
    },
    {
      name: 'a cluster that is down (CLUSTERDOWN), which also refuses reads',
      // The bus would otherwise take the port 10,000 above, which may be in use.
      args: ['--cluster-enabled', 'yes', '--cluster-port', String(await freePort())],
      async work(redis) {
        await expect(redis.client.get('k')).rejects.toThrow(/CLUSTERDOWN/);
        return writes(redis);
      },
      meets: ['failed'],
      health: 'critical',
      alerts: { 'writes-refused': /CLUSTERDOWN/ },
      memory: /^No/,
    },
    {
      name: 'refusals after scripts have raised 200 kinds of error',
      args: ['--min-replicas-to-write', '1'],
      prepare: ({ client }) => times(200, (at) => written(client.eval(`return redis.error_reply('E${at} no')`, 0))),
      work: writes,
      meets: ['failed'],
      // Valkey goes on counting its own errors.
      uncounted: async ({ client }) => (await client.info('errorstats')).includes('ERRORSTATS_DISABLED'),
      health: 'critical',
      alerts: { 'writes-refused': /NOREPLICAS/ },
    },
  ],
};
