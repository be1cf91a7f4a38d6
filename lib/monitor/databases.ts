import type { z } from 'zod';
import type { Database, DatabasesReply } from '@/lib/model/memory';
import { type Figure, ratio, sumKnown } from '@/lib/model/metrics';
import type { WatchedCluster } from './watched-cluster';

function merged(db: number, parts: Database[]): Database {
  const timed = parts.filter(({ averageTtlSec }) => averageTtlSec !== null);
  return {
    db,
    keys: sumKnown(parts.map(({ keys }) => keys)) ?? 0,
    expiring: parts.length ? sumKnown(parts.map(({ expiring }) => expiring)) : 0,
    averageTtlSec: ratio(
      sumKnown(timed.map(({ averageTtlSec, expiring }) => (averageTtlSec ?? 0) * (expiring ?? 0))),
      sumKnown(timed.map(({ expiring }) => expiring)),
    ),
  };
}

async function countOf({ topology, primaries }: WatchedCluster): Promise<Figure> {
  if (topology.singleDatabase) return 1;
  const node = primaries.find(({ status }) => status === 'up') ?? primaries[0];
  const settings = await node?.shared.read('database count', () => node.cache.stats('settings')).catch(() => null);
  return Number(settings?.databases) || null;
}

/** The databases of the primaries that answer. Fails only when none does. */
export async function databasesOf(cluster: WatchedCluster): Promise<z.infer<typeof DatabasesReply>> {
  const answers = await Promise.allSettled(
    cluster.primaries.map(({ shared, cache }) => shared.read('databases', () => cache.databases())),
  );
  const [first] = answers;
  if (first?.status === 'rejected' && answers.every(({ status }) => status === 'rejected')) throw first.reason;
  const parts = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
  const defaultDb = cluster.settings.db ?? 0;
  const numbers = [...new Set([defaultDb, ...parts.map(({ db }) => db)])].sort((a, b) => a - b);
  return {
    defaultDb,
    count: await countOf(cluster),
    confined: cluster.settings.db !== undefined,
    databases: numbers.map((number) =>
      merged(
        number,
        parts.filter(({ db }) => db === number),
      ),
    ),
  };
}
