import { setTimeout as sleep } from 'node:timers/promises';
import { DeletionResult } from '@/lib/model/deletion';
import type { Job } from '@/lib/model/job';
import { KeysReply, ScanResult } from '@/lib/model/keys';
import type { LocalServer } from '@/lib/servers/local-server';
import { ask, bareDrain, connectTo, fill, memcachedFor } from '../keys/memcached';
import { DOOMED_EVERY, DOOMED_PREFIX, nameOf } from '../keys/names';
import { type BenchProduct, startProduct, timesDuring } from '../product';
import { type Bench, expectSame, percentile, type Suite, Timings } from '../suite';

const DRAIN = 'Bare drain';
const LIMITS: Record<string, number | undefined> = {
  'First 50 rows': 0.25,
  'Whole scan': 1.5,
  'Substring search, few matches': 0.1,
  'Substring search, a fifth match': 0.1,
  'Next page': 0.1,
  'First sort by size': 0.5,
  'Next page by size': 0.1,
  'First sort by name': undefined,
};
const DELETION = 'Deleting a fifth by prefix, with its scan';

const startScan = (product: BenchProduct) => product.start('/clusters/bench/scans', {});
const pageOf = async (product: BenchProduct, { id }: Job, query = '') =>
  KeysReply.parse(await product.call(`/scans/${id}/keys?limit=50&${query}`));

async function scanAndExplore(product: BenchProduct, timings: Timings, keys: number): Promise<Job> {
  const scan = await timings.time('Whole scan', async () => {
    const started = await timings.time('First 50 rows', async () => {
      const job = await startScan(product);
      for (let tries = 0; tries < 5000 && (await pageOf(product, job)).keys.length < 50; tries++) await sleep(2);
      return job;
    });
    return product.finish(started);
  });
  expectSame('Keys listed', ScanResult.parse(scan.result).listed, keys);
  const view = async (name: string, query: string, total: number) =>
    expectSame(name, (await timings.time(name, () => pageOf(product, scan, query))).total, total);
  await view('Substring search, few matches', 'contains=:4321:pro', 1);
  await view('Substring search, a fifth match', 'contains=price', keys / DOOMED_EVERY);
  await view('Next page', 'contains=price&offset=50', keys / DOOMED_EVERY);
  await view('First sort by size', 'sort=-bytes', keys);
  await view('Next page by size', 'sort=-bytes&offset=50', keys);
  return scan;
}

/** What a scan, and the sort that is hardest on Cachescope, cost everyone else. */
async function reportSideEffects(bench: Bench, product: BenchProduct, server: LocalServer, timings: Timings) {
  const client = connectTo(server);
  const get = () => ask(client, `get ${nameOf(1)}\r\n`, /END\r\n$/);
  const [quiet, scanned, waits]: [number[], number[], number[]] = [[], [], []];
  do {
    quiet.push(...(await timesDuring(sleep(timings.median(DRAIN)), get, 1)));
    const started = await startScan(product);
    const scan = product.finish(started);
    const [gets = [], ...calls] = await Promise.all([
      timesDuring(scan, get, 1),
      timesDuring(scan, () => product.call('/clusters'), 50),
      timesDuring(scan, () => pageOf(product, started), 50),
    ]);
    const sort = timings.time('First sort by name', () => pageOf(product, started, 'sort=name'));
    scanned.push(...gets);
    waits.push(...calls.flat(), ...(await timesDuring(sort, () => product.call('/clusters'), 50)));
  } while (scanned.length < 1000 && waits.length < 1000);
  client.destroy();
  const longest = Math.max(...waits);
  const note = (times: number[]) => `of ${times.length} calls`;
  bench.report({
    name: 'Longest API wait during a scan or sort',
    value: longest,
    unit: 'ms',
    limit: 250,
    note: note(waits),
  });
  bench.report({ name: "A client's p99 get, no scan", value: percentile(quiet, 0.99), unit: 'ms', note: note(quiet) });
  bench.report({
    name: "A client's p99 get, during a scan",
    value: percentile(scanned, 0.99),
    unit: 'ms',
    note: note(scanned),
  });
}

export const run: Suite = async (bench) => {
  const keys = bench.option('keys', 1_000_000);
  if (keys < 10_000 || keys % DOOMED_EVERY) throw new Error('--keys takes a multiple of 5, from 10000.');
  const rounds = bench.option('rounds', keys > 2_000_000 ? 3 : 5);
  const server = await memcachedFor(keys);
  bench.defer(server.stop);
  const servers = [`${server.host}:${server.port}`];
  const product = await startProduct(bench, { clusters: [{ id: 'bench', engine: 'memcached', servers }] });

  // Routes are loaded on first use, which is no cost of a key.
  await pageOf(product, await product.finish(await startScan(product)));
  await fill(server, keys);

  const timings = new Timings();
  const before = product.memory();
  let peak: number | undefined;
  for (let round = 0; round < rounds; round++) {
    timings.add(DRAIN, await bareDrain(server));
    await scanAndExplore(product, timings, keys);
    peak ??= product.memory()?.peak;
  }
  bench.report({ name: `${DRAIN} of ${keys} keys`, value: timings.median(DRAIN), unit: 'ms' });
  const added = before && peak ? (peak - before.now) / keys : null;
  bench.report({ name: 'Added peak memory', value: added, unit: 'bytes/key', limit: 120 });
  await reportSideEffects(bench, product, server, timings);
  for (const [name, limit] of Object.entries(LIMITS)) bench.report(timings.ratio(name, DRAIN, limit));

  const deletions = new Timings();
  const request = { match: { prefix: DOOMED_PREFIX }, confirm: 'bench' };
  for (let round = 0; round < rounds; round++) {
    deletions.add(DRAIN, await bareDrain(server));
    const { result } = await deletions.time(DELETION, async () =>
      product.finish(await product.start('/clusters/bench/deletions', request)),
    );
    expectSame('Keys deleted', DeletionResult.parse(result).deleted, keys / DOOMED_EVERY);
    await fill(server, keys, DOOMED_EVERY);
  }
  bench.report(deletions.ratio(DELETION, DRAIN, 3));
};
