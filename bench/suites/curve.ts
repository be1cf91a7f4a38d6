import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Random, seeded } from '@/lib/demo/random';
import { Capture } from '@/lib/model/capture';
import { formatCount, formatPercent } from '@/lib/model/units';
import { startMemcached } from '@/lib/servers/local-server';
import { errorAt } from '../curve/score';
import { exchange, zipf } from '../curve/traffic';
import { connectTo } from '../keys/memcached';
import { startProduct } from '../product';
import type { Bench, Suite } from '../suite';

const MEGABYTES = 16;
const FACTORS = [0.5, 1, 2, 4];
const KEYS = 100_000;
const VALUE_BYTES = 3000;
const BATCH = 50;
const WARM_UP_READS = 100_000;
const LULL_MS = 3000;
const VALUE = 'v'.repeat(16_384);

interface Workload {
  name: string;
  /** In points of hit ratio. */
  limit?: number;
  keys(random: Random): () => number;
  bytesOf?(key: number): number;
  ttlSec?: number;
  /** Of capture. Skewed traffic takes longer to fill the largest server. */
  seconds?: number;
  /** Overwrites and deletes in each batch: this many of each. */
  changes?: number;
  batch?: number;
  readsPerSec?: number;
  /** Warms up at full speed and then rests, which leaves items of very different ages. */
  burst?: boolean;
  /** Writes on a second connection. Another thread logs it, so a refill may be reported before its miss. */
  pooled?: boolean;
}

/** Half as many again as today's server holds. */
function loop(): () => number {
  let next = 0;
  return () => next++ % 7500;
}

const workloads: Workload[] = [
  {
    name: 'Batches after a burst',
    limit: 2,
    keys: zipf(0.8, 24_000),
    bytesOf: () => 3500,
    seconds: 40,
    batch: 200,
    readsPerSec: 5000,
    burst: true,
    pooled: true,
  },
  { name: 'Zipf 0.7', limit: 2, keys: zipf(0.7, KEYS) },
  { name: 'Zipf 1.0', limit: 2, keys: zipf(1, KEYS), seconds: 60 },
  { name: 'Mixed sizes', keys: zipf(0.9, KEYS), bytesOf: (key) => [200, 1000, 3000, 12_000][key % 4] as number },
  { name: 'Looping scan', keys: loop },
  { name: 'Expiry and deletes', keys: zipf(0.9, KEYS), ttlSec: 10, changes: 1 },
];

/** One server of each size, and an application that reads the same keys from all and refills each one's misses. */
async function startApplication(bench: Bench, workload: Workload) {
  const { batch: batchReads = BATCH, readsPerSec = 6000, burst, pooled } = workload;
  const servers = await Promise.all(
    FACTORS.map((factor) => startMemcached(['-m', String(MEGABYTES * factor), '-t', pooled ? '2' : '1'])),
  );
  const sockets = servers.map(connectTo);
  // Threads take connections in turn.
  const writers = pooled ? servers.map(connectTo) : sockets;
  const nextKey = workload.keys(seeded(7));
  const batchMs = (1000 * batchReads) / bench.option('reads', readsPerSec);
  const draw = (length: number) => Array.from({ length }, nextKey);
  const set = (key: number) => {
    const bytes = workload.bytesOf?.(key) ?? VALUE_BYTES;
    return `set item:${key} 0 ${workload.ttlSec ?? 0} ${bytes} noreply\r\n${VALUE.slice(0, bytes)}\r\n`;
  };
  let due = 0;

  /** Gives each server's hit ratio. */
  async function batch(paced = true): Promise<number[]> {
    // A late batch is not made up for, as a burst would overflow the log.
    if (paced) due = Math.max(due + batchMs, performance.now() - batchMs);
    if (due > performance.now()) await sleep(due - performance.now());
    const keys = draw(batchReads);
    const reads = keys.map((key) => `mg item:${key}\r\n`).join('');
    const overwrites = draw(workload.changes ?? 0).map(set);
    const deletes = draw(workload.changes ?? 0).map((key) => `delete item:${key} noreply\r\n`);
    return Promise.all(
      sockets.map(async (socket, server) => {
        const replies = await exchange(socket, reads);
        const missed = keys.filter((_, at) => replies[at] === 'EN');
        await exchange(writers[server] as Socket, [...missed.map(set), ...overwrites, ...deletes].join(''));
        return 1 - missed.length / batchReads;
      }),
    );
  }

  async function stop(): Promise<void> {
    for (const socket of [...sockets, ...writers]) socket.destroy();
    await Promise.all(servers.map((server) => server.stop()));
  }
  bench.defer(stop);
  for (let count = 0; count < WARM_UP_READS; count += batchReads) await batch(!burst);
  if (burst) await sleep(LULL_MS);

  return {
    today: servers[FACTORS.indexOf(1)] as (typeof servers)[number],
    stop,
    /** Each server's hit ratio over the last third of that time, which is what a prediction is scored on. */
    async hitRatiosOver(seconds: number): Promise<number[]> {
      const hits: number[][] = [];
      for (const end = performance.now() + seconds * 1000; performance.now() < end; ) hits.push(await batch());
      const scored = hits.slice(-Math.ceil(hits.length / 3));
      return FACTORS.map((_, at) => scored.reduce((sum, row) => sum + (row[at] as number), 0) / scored.length);
    },
  };
}

async function compare(bench: Bench, workload: Workload): Promise<void> {
  const seconds = bench.option('seconds', workload.seconds ?? 36);
  const application = await startApplication(bench, workload);
  const { host, port } = application.today;
  const product = await startProduct(bench, {
    clusters: [{ id: 'bench', engine: 'memcached', servers: [`${host}:${port}`] }],
  });
  const job = await product.start('/clusters/bench/captures', { seconds });
  const real = await application.hitRatiosOver(seconds);
  const { curve, whatIf, events, dropped } = Capture.parse((await product.finish(job)).result);
  await application.stop();

  bench.report({
    name: `${workload.name}: events dropped`,
    value: dropped,
    unit: 'events',
    note: `${formatCount(events)} seen, ${formatPercent(whatIf?.sampledShare ?? null)} of keys simulated`,
  });
  FACTORS.forEach((factor, at) => {
    const actual = real[at] as number;
    const predicted = curve?.find((point) => point.limitBytes === MEGABYTES * factor * 2 ** 20)?.hitRatio;
    bench.report(errorAt(workload.name, factor, { actual, predicted, why: whatIf?.notes[0] }, workload.limit));
  });
}

export const run: Suite = async (bench) => {
  for (const workload of workloads.slice(0, bench.option('workloads', workloads.length)))
    await compare(bench, workload);
};
