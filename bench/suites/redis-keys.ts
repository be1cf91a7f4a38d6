import { Redis } from 'ioredis';
import { ScanResult } from '@/lib/model/keys';
import { startRedis } from '@/lib/servers/local-server';
import { nameOf } from '../keys/names';
import { startProduct } from '../product';
import { expectSame, type Suite, Timings } from '../suite';

const FILL_BATCH = 5000;
const LOOP = 'Bare SCAN loop';

async function bareScan(client: Redis): Promise<number> {
  let [cursor, count] = ['0', 0];
  do {
    const [next, found] = await client.scanBuffer(cursor, 'COUNT', 1000);
    cursor = next.toString();
    count += found.length;
  } while (cursor !== '0');
  return count;
}

export const run: Suite = async (bench) => {
  const keys = bench.option('keys', 1_000_000);
  const server = await startRedis();
  bench.defer(server.stop);
  const client = new Redis({ host: server.host, port: server.port, protocol: 2 });
  bench.defer(async () => client.disconnect());
  for (let from = 0; from < keys; from += FILL_BATCH) {
    const length = Math.min(FILL_BATCH, keys - from);
    await client.mset(Array.from({ length }, (_, at) => [nameOf(from + at), 'value']).flat());
  }
  const servers = [`${server.host}:${server.port}`];
  const product = await startProduct(bench, { clusters: [{ id: 'bench', engine: 'redis', servers }] });

  const timings = new Timings();
  const scan = async (name: string, sizes: boolean) => {
    const job = await timings.time(name, async () =>
      product.finish(await product.start('/clusters/bench/scans', { sizes })),
    );
    expectSame('Keys listed', ScanResult.parse(job.result).listed, keys);
  };
  for (let round = bench.option('rounds', keys > 2_000_000 ? 3 : 5); round > 0; round--) {
    expectSame('Keys in a bare loop', (await timings.time(LOOP, () => bareScan(client))) >= keys, true);
    await scan('Redis names', false);
  }
  bench.report(timings.ratio('Redis names', LOOP, 2));
  await scan('Redis names and sizes', true);
  bench.report(timings.ratio('Redis names and sizes', LOOP));
};
