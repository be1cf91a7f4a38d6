import { Census } from '@/lib/model/census';
import { type Cache, startCaches } from '../fleet/caches';
import { measurePage } from '../fleet/pages';
import { type Measured, POLL_MS, type Watch, watchCaches } from '../fleet/watch';
import { type Bench, expectSame, median, type Suite } from '../suite';

const ROUNDS = 8;
const VIEWERS = 50;
const POLL_BYTES = 'stats\r\n'.length;

/** Rounds that never began, and polls that a cache did not get by its own count. */
const missedPolls = ({ missedRounds, bytes }: Measured, rounds = ROUNDS) =>
  bytes.reduce((sum, sent) => sum + missedRounds + Math.max(0, rounds - Math.floor(sent / POLL_BYTES)), 0);

function reportCost({ report }: Bench, watch: Watch, name: string, cost: Measured, rounds = ROUNDS): void {
  report({ name: `${name}: missed polls`, value: missedPolls(cost, rounds), unit: '', limit: 0 });
  report({ name: `${name}: CPU`, value: cost.cpuPercent, unit: '% of a core', limit: 15 });
  const peak = watch.memory()?.peak;
  report({ name: `${name}: peak memory`, value: peak ? peak / 2 ** 20 : null, unit: 'MB', limit: 350 });
}

async function withViewers(bench: Bench, watch: Watch, name: string, query: string, alone: Measured): Promise<void> {
  const viewers = await Promise.all(Array.from({ length: VIEWERS }, async () => (await watch.view(query)).resume()));
  const viewed = await watch.measure(ROUNDS);
  expectSame('Viewers still there', viewers.filter(({ closed }) => !closed).length, VIEWERS);
  for (const viewer of viewers) viewer.destroy();
  reportCost(bench, watch, name, viewed);
  const more = viewed.bytes.filter((bytes, at) => bytes > (alone.bytes[at] ?? 0)).length;
  const note = `${median(viewed.bytes)} bytes each, against ${median(alone.bytes)}`;
  bench.report({ name: `${name}: caches sent more`, value: more, unit: '', limit: 0, note });
}

async function withFrozen({ report }: Bench, watch: Watch, caches: Cache[], alone: Measured): Promise<void> {
  const frozen = caches.filter((_, at) => at % 10 === 0);
  const lively = caches.filter((cache) => !frozen.includes(cache));
  for (const cache of frozen) cache.signal('SIGSTOP');
  const cost = await watch.measure(ROUNDS, lively);
  for (const cache of frozen) cache.signal('SIGCONT');
  expectSame('Nodes down', cost.down, frozen.length);
  const name = `${frozen.length} frozen`;
  report({ name: `${name}: others' missed polls`, value: missedPolls(cost), unit: '', limit: 0 });
  const note = `${cost.latencyMs.toFixed(0)} ms against ${alone.latencyMs.toFixed(0)} ms`;
  report({ name: `${name}: others' reply time`, value: cost.latencyMs / alone.latencyMs, unit: '×', note });
  for (let round = 0; round < 15; round++) {
    if ((await watch.nextRound()).clusters.every(({ coverage }) => coverage.down === 0)) return;
  }
  throw new Error('The thawed nodes did not come back.');
}

/** One viewer asks for everything and reads nothing. */
async function soak(bench: Bench, watch: Watch): Promise<void> {
  const rounds = Math.ceil((bench.option('soak', 70) * 1000) / POLL_MS);
  const slow = await watch.view('');
  const cost = await watch.measure(rounds);
  slow.destroy();
  reportCost(bench, watch, 'Soak', cost, rounds);
  const third = Math.ceil(rounds / 3);
  const [early, late] = [median(cost.memory.slice(0, third)), median(cost.memory.slice(-third))];
  const note = `${early.toFixed(0)} MB, then ${late.toFixed(0)} MB, over ${(rounds * POLL_MS) / 1000} s`;
  bench.report({ name: 'Soak: memory, last third over first', value: late / early, unit: '×', limit: 1.1, note });
  const [first = 0, last = 0] = [cost.sockets[0], cost.sockets.at(-1)];
  const dropped = cost.sockets.indexOf(first - 1);
  bench.report({
    name: 'Soak: sockets gained, or kept by a laggard',
    value: last - first + 1,
    unit: '',
    limit: 0,
    note: `${first}, then ${last}${dropped < 0 ? '' : `; dropped after ${(dropped * POLL_MS) / 1000} s`}`,
  });
}

/** A fleet this large has censuses waiting throughout, so they run as fast as they ever do by themselves. */
async function withCensus(bench: Bench, watch: Watch, clusters: number): Promise<void> {
  const rounds = Math.ceil((bench.option('census', 60) * 1000) / POLL_MS);
  const start = Date.now();
  const cost = await watch.measure(rounds);
  reportCost(bench, watch, `${clusters} × 10, census`, cost, rounds);
  const paths = Array.from({ length: clusters }, (_, at) => `/clusters/cache-${at + 1}/census`);
  const censuses = await Promise.all(paths.map(async (path) => Census.parse(await watch.call(path))));
  expectSame('Censuses off or failed', censuses.filter(({ off, problem }) => off ?? problem).length, 0);
  const taken = censuses.filter(({ takenAt }) => takenAt !== null && takenAt > start);
  const keys = taken.reduce((sum, { sampledKeys }) => sum + sampledKeys, 0);
  if (clusters >= 10) expectSame('Censuses were taken meanwhile', keys > 0, true);
  bench.report({ name: 'Censuses meanwhile', value: taken.length, unit: '', note: `${keys} keys` });
}

/** Runs with a product of its own, which is stopped before the next begins. */
async function watching<Result>(
  bench: Bench,
  caches: Cache[],
  size: number,
  work: (watch: Watch) => Promise<Result>,
  census = false,
) {
  const watch = await watchCaches(bench, caches, size, census);
  return work(watch).finally(watch.stop);
}

export const run: Suite = async (bench) => {
  if (process.platform !== 'linux') throw new Error('The fleet suite reads /proc, so it needs Linux.');
  const nodes = bench.option('nodes', 500);
  const caches = await startCaches(bench, nodes);
  const tenth = caches.slice(0, Math.ceil(nodes / 10));
  const quiet = async (watch: Watch, name: string) => {
    const cost = await watch.measure(ROUNDS);
    reportCost(bench, watch, name, cost);
    return cost;
  };
  await watching(bench, caches, 10, (watch) => withCensus(bench, watch, tenth.length), true);
  if (bench.option('parts', 2) === 1) return;

  // From here on without the census, whose commands would hide those of viewers.
  const few = await watching(bench, tenth, tenth.length, (watch) => quiet(watch, `1 × ${tenth.length}`));

  await watching(bench, caches, 10, async (watch) => {
    const name = `${tenth.length} × 10`;
    const alone = await quiet(watch, name);
    const query = await measurePage(bench, watch, 'Fleet page', '/');
    await withViewers(bench, watch, `${name}, ${VIEWERS} viewers`, query, alone);
  });

  await watching(bench, caches, nodes, async (watch) => {
    const name = `1 × ${nodes}`;
    const alone = await quiet(watch, name);
    bench.report({
      name: 'CPU for ten times the nodes',
      value: alone.cpuPercent / few.cpuPercent,
      unit: '×',
      limit: 10,
    });
    const query = await measurePage(bench, watch, 'Cluster page', '/clusters/cache-1');
    await withViewers(bench, watch, `${name}, ${VIEWERS} viewers`, query, alone);
    await withFrozen(bench, watch, caches, alone);
    await soak(bench, watch);
  });
};
