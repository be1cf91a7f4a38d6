import { expect, onTestFinished } from 'vitest';
import { type TestMemcached, withMemcachedClient } from '@/e2e/support/caches';
import { binaryClient } from '@/lib/engines/memcached/testing/binary-client';
import { startMemcached } from '@/lib/servers/local-server';
import { stoppedAfterTest } from '../watch';
import { type EngineUnderTrouble, type Outcome, times } from './harness';

async function writes(cache: TestMemcached, count: number, bytes = 20_000): Promise<Outcome[]> {
  const value = 'v'.repeat(bytes);
  return times(count, async (at) =>
    (await cache.command(`set k${at} 0 0 ${bytes}\r\n${value}`)).startsWith('STORED') ? 'stored' : 'failed',
  );
}

const reads = (cache: TestMemcached, count: number, request = (key: string) => `get ${key}`) =>
  times(count, async (at): Promise<Outcome> => (/^VA/.test(await cache.command(request(`k${at}`))) ? 'hit' : 'miss'));

const traffic = (count: number, bytes?: number) => async (cache: TestMemcached) => [
  ...(await writes(cache, count, bytes)),
  ...(await reads(cache, count)),
];

const EXTSTORE = [
  '-m',
  '128',
  '-o',
  'ext_page_size=4,ext_wbuf_size=2,ext_path=disk:32m,ext_item_age=0,ext_max_sleep=1000',
];
const [DISK_ITEMS, DISK_ITEM_BYTES] = [320, 200_000];

/** Writes twice what the disk holds, and waits until extstore has taken most of it. */
async function overfillDisk(cache: TestMemcached) {
  const outcomes = await writes(cache, DISK_ITEMS, DISK_ITEM_BYTES);
  const written = async () => Number((await cache.stats()).extstore_objects_written);
  await expect.poll(written).toBeGreaterThan(0.7 * DISK_ITEMS);
  return outcomes;
}

const REFUSING = {
  args: ['-m', '2', '-M'],
  health: 'critical',
  alerts: { 'writes-refused': /for lack of memory/ },
  memory: /^Yes: writes are being refused/,
  findings: ['writes-refused'],
};

export const memcachedUnderTrouble: EngineUnderTrouble<TestMemcached> = {
  engine: 'memcached',
  async start(args) {
    const cache = withMemcachedClient(await stoppedAfterTest(startMemcached(args)));
    return { server: cache, client: cache };
  },
  troubles: [
    ...['get KEY', 'gat 60 KEY', 'gats 60 KEY', 'mg KEY v', 'mg KEY v T60'].map((request) => ({
      name: `reads by ${request}`,
      prepare: (cache) => writes(cache, 15),
      work: (cache) => reads(cache, 20, (key) => request.replace('KEY', key)),
      meets: ['hit', 'miss'],
      health: 'healthy',
    })),
    {
      name: 'full, evicting',
      args: ['-m', '2'],
      work: traffic(200),
      meets: ['stored', 'hit', 'miss'],
      health: 'warning',
      alerts: { evictions: /evicts/ },
      memory: /^(Yes|Perhaps|Probably)/,
    },
    { name: 'full under -M', ...REFUSING, work: traffic(200), meets: ['stored', 'failed', 'hit', 'miss'] },
    {
      name: 'full under -M, written to in the binary protocol',
      ...REFUSING,
      work({ host, port }) {
        const client = binaryClient({ host, port });
        onTestFinished(client.close);
        return times(200, (at) =>
          client.put(`k${at}`, 'v'.repeat(20_000)).then(
            () => 'stored',
            () => 'failed',
          ),
        );
      },
      meets: ['stored', 'failed'],
    },
    {
      name: 'items that are too large',
      work: traffic(5, 1_100_000),
      meets: ['failed', 'miss'],
      health: 'warning',
      alerts: { 'writes-refused': /larger than -I allows/ },
      findings: ['too-large'],
    },
    {
      name: 'extstore dropping pages',
      args: EXTSTORE,
      work: overfillDisk,
      meets: ['stored'],
      health: 'warning',
      alerts: { evictions: /extstore disk is full/ },
      memory: /^Perhaps more disk/,
    },
    ...['get KEY', 'mg KEY v T600'].map((request) => ({
      name: `${request} of what extstore has dropped`,
      args: EXTSTORE,
      prepare: overfillDisk,
      work: (cache) => reads(cache, DISK_ITEMS, (key) => request.replace('KEY', key)),
      meets: ['hit', 'miss'],
      health: 'healthy',
      memory: /^Yes, more disk/,
      findings: ['extstore-misses', 'hit-ratio'],
    })),
  ],
};
