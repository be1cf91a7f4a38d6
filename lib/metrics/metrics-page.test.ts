import { spawnSync } from 'node:child_process';
import { Redis } from 'ioredis';
import pino from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { Settings } from '@/lib/config/settings';
import { stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { startRuntime } from '@/lib/runtime';
import { freePort, startMemcached, startRedis } from '@/lib/servers/local-server';
import { locate } from '@/lib/servers/system-packages.mjs';
import { dataFolder } from '@/lib/store/testing/stores';
import { metricsPage } from './metrics-page';

const viewer = { name: 'scraper', role: 'viewer', clusters: null };

test('the page passes promtool, repeats the last poll, asks no cache and keeps to the clusters of its reader', async () => {
  const [memcached, redis] = await Promise.all([
    stoppedAfterTest(startMemcached(['-m', '8'])),
    stoppedAfterTest(startRedis()),
  ]);
  const client = new Redis(redis.port, redis.host);
  onTestFinished(() => client.disconnect());
  await client.pipeline().set('a', '1').get('a').get('a').get('b').incr('a').lpush('a', 'x').exec();
  const dead = await freePort();
  const clusters = [
    {
      id: 'web',
      engine: 'memcached',
      timeout: '20s',
      servers: [memcached.port, dead].map((port) => `127.0.0.1:${port}`),
    },
    { id: 'jobs', engine: 'redis', timeout: '20s', servers: [`127.0.0.1:${redis.port}`] },
  ];
  const runtime = startRuntime(
    Settings.parse({ dataDir: dataFolder(), poll: '100ms', census: false, clusters }),
    pino({ enabled: false }),
  );
  onTestFinished(runtime.stop);
  const read = (actor = viewer) => metricsPage(runtime, actor);
  await expect
    .poll(() => read().match(/^cachescope_node_figure_mean.*"getsPerSec"|^memcached_up.* 0$/gm)?.length)
    .toBe(3);
  runtime.poller.stop();
  const page = read();

  expect(spawnSync(locate('promtool'), ['check', 'metrics'], { input: page, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
  const [up, down] = runtime.fleet.cluster('web').nodes.map(({ id }) => `cluster="web",node="${id}"`);
  const jobs = `cluster="jobs",node="${runtime.fleet.cluster('jobs').nodes[0].id}"`;
  const lines = page.split('\n');
  for (const line of [
    `memcached_up{${up}} 1`,
    `memcached_limit_bytes{${up}} ${8 * 2 ** 20}`,
    `memcached_items_evicted_total{${up}} 0`,
    `memcached_commands_total{${up},command="cas",status="badval"} 0`,
    '# TYPE memcached_commands_total counter',
    `redis_keyspace_hits_total{${jobs}} 2`,
    `redis_db_keys{${jobs},db="db0"} 1`,
    `redis_commands_total{${jobs},cmd="get"} 3`,
    `redis_errors_total{${jobs},err="WRONGTYPE"} 1`,
    'cachescope_cluster_figure_mean{cluster="jobs",figure="items"} 1',
    'cachescope_alerts_firing{cluster="jobs",severity="critical"} 0',
    'cachescope_storage_problem 0',
    'cachescope_notices_waiting 0',
    'cachescope_jobs_running 0',
    'cachescope_event_streams 0',
  ]) {
    expect(lines).toContain(line);
  }
  expect(lines.filter((line) => line.includes(down))).toEqual([`memcached_up{${down}} 0`]);
  expect(page).not.toContain(`${jobs},figure="limitBytes"`);
  expect(read({ ...viewer, clusters: ['web'] })).not.toMatch(/redis_|cluster="jobs"/);

  const commands = async () => Number(/total_commands_processed:(\d+)/.exec(await client.info('stats'))[1]);
  const before = await commands();
  for (let scrape = 0; scrape < 50; scrape++) read();
  // A poll and a discovery may still have been on their way.
  expect((await commands()) - before).toBeLessThan(10);
});
