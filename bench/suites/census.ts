import { takeCensus } from '@/lib/census/take-census';
import type { CacheNode } from '@/lib/engines/cache-node';
import { createMemcachedNode } from '@/lib/engines/memcached/node';
import { createRedisNode } from '@/lib/engines/redis/node';
import { namespaceOf } from '@/lib/naming/namespaces/namespace-of';
import { bareDrain, fill, memcachedFor } from '../keys/memcached';
import { DOOMED_EVERY, nameOf } from '../keys/names';
import { bareScan, filledRedis } from '../keys/redis';
import { type Bench, expectSame, median, type Suite, Timings } from '../suite';

/** A census costs the same at any size, so its share of a dump's time is promised for this one. */
const LARGE = 10_000_000;
const ACCESS = { timeoutMs: 20_000 };
/** Each has the same number of keys. */
const NAMESPACES = Array.from({ length: DOOMED_EVERY }, (_, id) => namespaceOf(Buffer.from(nameOf(id))));

async function measure(bench: Bench, engine: string, node: CacheNode, keys: number, bareMs: () => Promise<number>) {
  bench.defer(async () => node.close());
  const processorMs = async () => {
    const stats = await node.stats('general');
    const spent = [stats.rusage_user, stats.rusage_system, stats.used_cpu_user, stats.used_cpu_sys];
    return 1000 * spent.reduce((sum, seconds) => sum + Number(seconds ?? 0), 0);
  };
  const timings = new Timings();
  const name = `${engine}, a census`;
  const costs = { measured: [] as number[], estimated: [] as number[] };
  let [points, percent] = [0, 0];
  for (let round = bench.option('rounds', 3); round > 0; round--) {
    timings.add('bare', await bareMs());
    const before = await processorMs();
    const census = await timings.time(name, () => takeCensus(node, { signal: new AbortController().signal }));
    costs.measured.push((await processorMs()) - before);
    costs.estimated.push(census.slice.serverMs);
    expectSame('Keys on the server', census.items, keys);
    for (const namespace of NAMESPACES) {
      const share = census.keys.filter((key) => key.namespace === namespace).length / census.keys.length;
      points = Math.max(points, 100 * Math.abs(share - 1 / NAMESPACES.length));
    }
    percent = Math.max(percent, 100 * Math.abs(census.keys.length / census.slice.share / keys - 1));
  }
  const note = `${keys.toLocaleString('en')} keys`;
  bench.report({ name: `${engine}, worst share of a namespace`, value: points, unit: 'points off', limit: 2, note });
  bench.report({ name: `${engine}, number of keys`, value: percent, unit: '% off' });
  bench.report(timings.ratio(name, 'bare', keys >= LARGE ? 0.05 : undefined));
  bench.report({
    name: `${engine}, the server's processor`,
    value: median(costs.measured),
    unit: 'ms',
    note: `estimated as ${median(costs.estimated).toFixed(0)} ms`,
  });
}

export const run: Suite = async (bench) => {
  const keys = bench.option('keys', LARGE);
  const memcached = await memcachedFor(keys);
  bench.defer(memcached.stop);
  await fill(memcached, keys);
  const memcachedNode = createMemcachedNode({ host: memcached.host, port: memcached.port }, ACCESS);
  await measure(bench, 'memcached', memcachedNode, keys, () => bareDrain(memcached));

  const redisKeys = bench.option('redis-keys', 1_000_000);
  const { server, client } = await filledRedis(bench, redisKeys);
  await measure(
    bench,
    'Redis',
    createRedisNode({ host: server.host, port: server.port }, ACCESS),
    redisKeys,
    async () => {
      const start = performance.now();
      await bareScan(client);
      return performance.now() - start;
    },
  );
};
