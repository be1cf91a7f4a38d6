import type { ScanCost } from '@/lib/model/opening';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';

/** With names of about 30 bytes. */
const HELD_BYTES_PER_KEY = 100;
const WIRE_BYTES_PER_KEY = 100;
const FAR_BYTES_PER_SEC = 5 * 1024 * 1024;
/** A listing of names alone comes in pages, and sizes are asked for in batches after it. */
const PACES = {
  withFacts: { keysPerSec: 750_000, roundTripsPerKey: 0 },
  namesAlone: { keysPerSec: 75_000, roundTripsPerKey: 0.003 },
};

async function keysOn({ last, status, cache, shared }: WatchedNode, db: number, enough: number) {
  const items = last?.metrics.items ?? null;
  if (items === null || items <= enough || status !== 'up' || !cache.capabilities().databases.available) return items;
  // The poller counts every database, and a scan reads one.
  return shared
    .read('databases', () => cache.databases())
    .then(
      (databases) => databases.find((each) => each.db === db)?.keys ?? 0,
      () => items,
    );
}

/**
 * What a full scan of a database would cost; null if no node says how many keys it has. A node that does not say is
 * taken to be like the others. Servers are asked nothing while they hold their part of `fewKeys` or less.
 */
export async function scanCost(
  { primaries }: WatchedCluster,
  db: number,
  { fewKeys, budgetBytes }: { fewKeys: number; budgetBytes: number },
): Promise<ScanCost | null> {
  const counts = await Promise.all(primaries.map((node) => keysOn(node, db, fewKeys / primaries.length)));
  const known = counts.filter((count) => count !== null);
  if (known.length === 0) return null;
  const keys = Math.round((known.reduce((sum, count) => sum + count, 0) * primaries.length) / known.length);
  const pace = primaries.every(({ cache }) => cache.listsFacts) ? PACES.withFacts : PACES.namesAlone;
  const latencySec = Math.max(...primaries.map(({ current }) => current?.metrics.latencyMs ?? 0)) / 1000;
  const nearSec = keys / pace.keysPerSec + Math.max(...known) * pace.roundTripsPerKey * latencySec;
  return {
    keys,
    memoryBytes: Math.min(keys * HELD_BYTES_PER_KEY, budgetBytes),
    overBudget: keys * HELD_BYTES_PER_KEY > budgetBytes,
    nearSec,
    farSec: nearSec + (keys * WIRE_BYTES_PER_KEY) / FAR_BYTES_PER_SEC,
  };
}
