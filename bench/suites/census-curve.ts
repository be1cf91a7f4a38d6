import { setTimeout as sleep } from 'node:timers/promises';
import { takeCensus } from '@/lib/census/take-census';
import { curveOf } from '@/lib/census/turnover/curve';
import { Turnover } from '@/lib/census/turnover/turnover';
import { seeded } from '@/lib/demo/random';
import { engines } from '@/lib/engines/engines';
import { formatPercent } from '@/lib/model/units';
import { CACHES, type Cache, memcached } from '../curve/caches';
import { errorAt } from '../curve/score';
import { exchange } from '../curve/traffic';
import { large, synthetic, traced, type Workload } from '../curve/workloads';
import { connectTo } from '../keys/memcached';
import type { Bench, Suite } from '../suite';

const BATCH = 400;
const CENSUSES_A_TURNOVER = 8;
const COMMAND_BYTES = 80;

/** A server with `factor` times the memory, and an application that stores what it misses there. */
async function startApplication(bench: Bench, cache: Cache, workload: Workload, factor: number) {
  const { miniature } = workload;
  const smaller = miniature && factor !== 1 ? miniature.times : 1;
  const args = miniature && ['-o', `slab_sizes=${(miniature.chunkBytes * miniature.times) / smaller}`];
  const server = await cache.start((workload.megabytes * factor) / smaller, args);
  const socket = connectTo(server);
  bench.defer(server.stop);
  bench.defer(async () => socket.destroy());
  const bytesOf = (key: number) => workload.bytesOf(key) / smaller;
  let buffer = Buffer.alloc(0);

  /** A value is whatever the buffer holds. Making strings of them would take longer than all that the servers do. */
  function writesOf(stored: number[], deleted: number[]): Buffer {
    const most = stored.reduce((sum, key) => sum + COMMAND_BYTES + bytesOf(key), COMMAND_BYTES * deleted.length);
    if (most > buffer.length) buffer = Buffer.alloc(2 * most);
    let end = 0;
    for (const key of stored) {
      end += buffer.write(cache.set(`item:${key}`, bytesOf(key), workload.ttlSecOf?.(key) ?? 0), end, 'latin1');
      end = buffer.writeUInt16BE(0x0d0a, end + bytesOf(key));
    }
    for (const key of deleted) end += buffer.write(cache.remove(`item:${key}`), end, 'latin1');
    return buffer.subarray(0, end);
  }

  return {
    server,
    /** Gives the keys that missed. */
    async play(keys: number[], reads: Buffer, overwritten: number[], deleted: number[]): Promise<number[]> {
      const replies = await exchange(socket, reads, cache.closing);
      const missed = keys.filter((_, at) => replies[at] === cache.miss);
      const writes = writesOf([...missed, ...overwritten], deleted);
      if (writes.length > 0) await exchange(socket, writes, cache.closing);
      return missed;
    },
  };
}

/** The reads in order, but with a key's repeats put off to later batches, where they find it stored. */
function* batchesOf(reads: Uint32Array): Generator<{ keys: number[]; progress: number }> {
  for (let from = 0; from < reads.length; from += BATCH) {
    const seen = new Set<number>();
    const repeats: number[] = [];
    for (const key of reads.subarray(from, from + BATCH)) {
      if (seen.has(key)) repeats.push(key);
      seen.add(key);
    }
    for (const keys of [[...seen], repeats]) if (keys.length > 0) yield { keys, progress: from / reads.length };
  }
}

function censusTaker(bench: Bench, cache: Cache, { host, port }: { host: string; port: number }, keys?: number) {
  const node = engines[cache.engine].createNode({ host, port }, { timeoutMs: 20_000 });
  bench.defer(async () => node.close());
  const turnover = new Turnover();
  const { signal } = new AbortController();
  let bookmark: string | undefined;
  return {
    turnover,
    /** Gives the share of the keys that was read. */
    async take(): Promise<number> {
      const census = await takeCensus(node, { signal, bookmark, keys });
      bookmark = census.slice.bookmark;
      turnover.add(census);
      return census.slice.share;
    },
  };
}

async function compare(bench: Bench, cache: Cache, workload: Workload): Promise<void> {
  const sizes = [[1, undefined] as const, ...cache.limits];
  const applications = await Promise.all(sizes.map(([factor]) => startApplication(bench, cache, workload, factor)));
  const { server } = applications[0] as (typeof applications)[number];
  const censuses = censusTaker(bench, cache, server, workload.sliceKeys);
  const limitBytes = workload.megabytes * 2 ** 20;
  const leastMs = cache.isClocked || workload.ttlSecOf ? 1000 * workload.seconds : 0;
  const random = seeded(11);
  const draw = (length: number) =>
    Array.from({ length }, () => workload.reads[random.below(workload.reads.length)] ?? 0);
  const misses = sizes.map(() => 0);
  const startedAt = performance.now();
  // The first census waits for a full cache, so that its slice is cut for one.
  let [bytesToCensus, scored, share] = [limitBytes, 0, 1];

  for (const { keys, progress } of batchesOf(workload.reads)) {
    const earlyMs = startedAt + progress * leastMs - performance.now();
    if (earlyMs > 1) await sleep(earlyMs);
    const reads = Buffer.from(keys.map((key) => cache.read(`item:${key}`)).join(''), 'latin1');
    const changes = Math.round(keys.length * (workload.changes ?? 0));
    const [overwritten, deleted] = [draw(changes), draw(changes)];
    const missed = await Promise.all(applications.map(({ play }) => play(keys, reads, overwritten, deleted)));
    if (progress >= 2 / 3) {
      scored += keys.length;
      for (const [at, { length }] of missed.entries()) (misses[at] as number) += length;
    }
    for (const key of missed[0] as number[]) bytesToCensus -= workload.bytesOf(key);
    if (bytesToCensus > 0) continue;
    share = await censuses.take();
    bytesToCensus = limitBytes / CENSUSES_A_TURNOVER;
  }

  const curve = curveOf([censuses.turnover], limitBytes);
  const name = `${cache.name}, ${workload.name}`;
  bench.report({ name, value: curve.censuses, unit: 'censuses', note: `${formatPercent(share)} of the keys` });
  sizes.forEach(([factor, limit], at) => {
    const isThisSize = (size: { limitBytes: number }) => size.limitBytes === factor * limitBytes;
    const actual = 1 - (misses[at] as number) / scored;
    const predicted = curve.points?.find(isThisSize)?.hitRatio;
    bench.report(errorAt(name, factor, { actual, predicted, why: curve.withheld.find(isThisSize)?.reason }, limit));
  });
}

/** Most runs wait for the clock, so they share the time. */
export const run: Suite = async (bench) => {
  const trace = bench.text('trace');
  const workloads = trace ? [traced(trace, bench.option('megabytes', 48), bench.option('seconds', 90))] : synthetic();
  const runs = workloads.flatMap((workload) => CACHES.map((cache) => ({ cache, workload })));
  if (!trace) runs.push({ cache: memcached, workload: large() });
  const chosen = runs.filter(({ cache, workload }) =>
    new RegExp(bench.text('only') ?? '').test(`${cache.name}, ${workload.name}`),
  );
  if (chosen.length === 0) throw new Error('--only matches no run.');
  await Promise.all(chosen.map(({ cache, workload }) => compare(bench, cache, workload)));
};
