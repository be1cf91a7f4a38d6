import { ScanResult } from '@/lib/model/keys';
import { bareScan, filledRedis } from '../keys/redis';
import { startProduct } from '../product';
import { expectSame, type Suite, Timings } from '../suite';

const LOOP = 'Bare SCAN loop';

export const run: Suite = async (bench) => {
  const keys = bench.option('keys', 1_000_000);
  const { server, client } = await filledRedis(bench, keys);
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
