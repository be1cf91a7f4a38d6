import { EventEmitter, once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { Figures } from '@/lib/model/events';
import { startProduct } from '../product';
import { type Bench, expectSame, median } from '../suite';
import type { Cache } from './caches';
import { cpuMsOf, socketsOf } from './usage';

export const POLL_MS = 2000;
const WARM_UP_ROUNDS = 4;

/** The built product watching these caches in clusters of one size. */
export async function watchCaches(bench: Bench, caches: Cache[], clusterSize: number, census: boolean) {
  const clusters = Array.from({ length: Math.ceil(caches.length / clusterSize) }, (_, at) => ({
    id: `cache-${at + 1}`,
    engine: 'memcached',
    servers: caches.slice(at * clusterSize, (at + 1) * clusterSize).map(({ address }) => address),
  }));
  const product = await startProduct(bench, { poll: `${POLL_MS}ms`, census, clusters });
  const view = (query: string) =>
    new Promise<IncomingMessage>((resolve, reject) => {
      get(`${product.url}/api/v1/events?${query}`, { agent: false }, (reply) => {
        if (reply.statusCode === 200) resolve(reply.on('error', () => {}));
        else reject(new Error(`The event stream answered ${reply.statusCode}.`));
      }).on('error', reject);
    });

  const rounds = new EventEmitter();
  let name = '';
  createInterface(await view('metrics=latencyMs'))
    .on('error', () => {})
    .on('line', (line) => {
      if (line.startsWith('event: ')) name = line.slice(7);
      else if (line.startsWith('data: ') && name === 'figures')
        rounds.emit('round', Figures.parse(JSON.parse(line.slice(6))));
    });
  const nextRound = async (): Promise<Figures> =>
    (await once(rounds, 'round', { signal: AbortSignal.timeout(60_000) }))[0];
  for (let round = 0; round < WARM_UP_ROUNDS; round++) await nextRound();
  const up = (await nextRound()).clusters.reduce((sum, { coverage }) => sum + coverage.up, 0);
  expectSame('Nodes up', up, caches.length);

  /** Taken halfway between two rounds, when no command is on its way. */
  async function checkpoint(round: Figures, asked: Cache[]) {
    await sleep(Math.max(0, round.time + POLL_MS / 2 - Date.now()));
    const [at, cpuMs] = [performance.now(), cpuMsOf(product.pid)];
    return { at, cpuMs, bytes: await Promise.all(asked.map((cache) => cache.bytesFromOthers())) };
  }

  /** What so many rounds cost the product and the caches that are `asked`. */
  async function measure(count: number, asked = caches) {
    const seen = [await nextRound()];
    const keep = (round: Figures) => seen.push(round);
    const [memory, sockets]: [number[], number[]] = [[], []];
    rounds.on('round', keep);
    const before = await checkpoint(seen[0] as Figures, asked);
    while (seen.length <= count) {
      await nextRound();
      memory.push((product.memory()?.now ?? Number.NaN) / 2 ** 20);
      sockets.push(socketsOf(product.pid));
    }
    rounds.off('round', keep);
    const after = await checkpoint(seen.at(-1) as Figures, asked);
    const gaps = seen.slice(1).map(({ time }, at) => time - (seen[at]?.time ?? time));
    return {
      cpuPercent: (100 * (after.cpuMs - before.cpuMs)) / (after.at - before.at),
      missedRounds: gaps.reduce((sum, gap) => sum + Math.max(0, Math.floor(gap / POLL_MS) - 1), 0),
      bytes: after.bytes.map((bytes, at) => bytes - (before.bytes[at] ?? 0)),
      latencyMs: median(
        seen.flatMap((round) => round.clusters.flatMap(({ nodes }) => nodes.flatMap((row) => row?.[0] ?? []))),
      ),
      down: seen.at(-1)?.clusters.reduce((sum, { coverage }) => sum + coverage.down, 0),
      memory,
      sockets,
    };
  }
  return { ...product, view, measure, nextRound };
}
export type Watch = Awaited<ReturnType<typeof watchCaches>>;
export type Measured = Awaited<ReturnType<Watch['measure']>>;
