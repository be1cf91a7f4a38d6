import { randomInt } from 'node:crypto';
import { estimateCluster, estimateNode } from '@/lib/census/estimate';
import { historyOf } from '@/lib/census/growth';
import { NamespaceArchive } from '@/lib/census/namespace-archive';
import type { NodeCensus, SampledKey } from '@/lib/census/node-census';
import { Turnover } from '@/lib/census/turnover/turnover';
import { MOST_NODES, TurnoverStore } from '@/lib/census/turnover-store';
import { DAY, HOUR, MINUTE } from '@/lib/history/tiers';
import type { Store } from '@/lib/store/store';
import { type Bench, expectSame } from '../suite';

const KEYS = 10_000;
const SHARE = 0.001;
const EVICTED_EACH_TIME = 4000;
/** Enough to evict four times the memory, by when no more ghosts are kept. */
const CENSUSES = 11;
const NAMESPACES = Array.from({ length: 60 }, () => `shop-${randomInt(2 ** 47).toString(36)}:<id>:`);
/** From how long ago, a census how often. More often would add no row. */
const PAST = [
  [440 * DAY, 12 * HOUR],
  [20 * DAY, HOUR],
  [3 * DAY, 10 * MINUTE],
  [8 * HOUR, MINUTE],
  [10 * MINUTE, 1000],
] as const;

const keyAt = (time: number): SampledKey => ({
  hash: Math.floor(Math.random() * 2 ** 52),
  place: randomInt(2 ** 32),
  namespace: NAMESPACES[randomInt(NAMESPACES.length)] ?? '',
  bytes: randomInt(100, 4000),
  expiresAt: time + randomInt(DAY, 7 * DAY),
  idleSec: randomInt(3600),
  slab: null,
  fetched: null,
});

/** A full node whose every evicted key stays away, which leaves the most to remember. */
function evictingNode(now: number) {
  const turnover = new Turnover();
  let census: NodeCensus | undefined;
  for (let at = 0; at < CENSUSES; at++) {
    const takenAt = now - (CENSUSES - at) * 5 * MINUTE;
    const kept = census?.keys.slice(EVICTED_EACH_TIME) ?? [];
    const count = (at * EVICTED_EACH_TIME) / SHARE;
    census = {
      takenAt,
      slice: { share: SHARE, bookmark: '1', table: '1', covers: () => true, serverMs: 100 },
      keys: [...kept, ...Array.from({ length: KEYS - kept.length }, () => keyAt(takenAt))],
      counters: { hits: 9 * count, misses: count, sets: count, evictions: count },
      items: KEYS / SHARE,
      usedBytes: 20 * 2 ** 30,
      limitBytes: 20 * 2 ** 30,
      policy: 'allkeys-lru',
    };
    turnover.add(census);
  }
  return { turnover, estimate: estimateNode(census as NodeCensus) };
}

/** What a year of censuses adds to the file, for a cluster with many namespaces and as many nodes as are ever read. */
export function censusYear({ report }: Bench, store: Store, now: number): void {
  const pages = store.database.prepare(
    'SELECT page_count * page_size AS bytes FROM pragma_page_count, pragma_page_size',
  );
  const fileBytes = (): number => pages.get().bytes;
  const emptyBytes = fileBytes();
  const nodes = Array.from({ length: MOST_NODES }, () => evictingNode(now));
  const archive = new NamespaceArchive(store);
  for (const [at, [agoMs, everyMs]] of PAST.entries()) {
    for (let time = now - agoMs; time < now - (PAST[at + 1]?.[0] ?? 0); time += everyMs) {
      const others = [{ items: randomInt(1e7, 1e8), usedBytes: 2 ** 38 }];
      const sampled = nodes.map(({ estimate }) => estimate);
      archive.record('web', time, estimateCluster(sampled, others, 2 ** 39));
    }
  }
  const historyBytes = fileBytes() - emptyBytes;
  const saved = new TurnoverStore(store, 'web');
  const resume = { bookmark: '1', own: { instance: '1', hits: 0, misses: 0 } };
  // Twice, since a row that is replaced might leave its pages unused.
  for (const [at, { turnover }] of [...nodes.entries(), ...nodes.entries()]) {
    saved.save(`cache${at}-6379`, { resume, turnover: turnover.save() });
  }
  expectSame('Storage problem', store.problem, null);
  const note = `${(historyBytes / 1e6).toFixed(2)} MB of it namespaces over time`;
  report({ name: 'A year of censuses', value: (fileBytes() - emptyBytes) / 1e6, unit: 'MB', limit: 5, note });

  const start = performance.now();
  const { series } = historyOf(archive.read('web', now - 365 * DAY, now));
  JSON.stringify(series);
  report({ name: 'Reading a year of namespaces', value: performance.now() - start, unit: 'ms', limit: 200 });
  expectSame('They reach back a year', (series[0]?.points[0]?.time ?? now) <= now - 364 * DAY, true);
}
