import type { JobRun } from '@/lib/jobs/job-run';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { type Figure, sumKnown } from '@/lib/model/metrics';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import type { Matcher } from '@/lib/naming/matcher';
import { NameSet } from './name-set';

/** For the names that one deletion or export holds, over all nodes: about 9 million names of 40 bytes. */
export const NAMES_BUDGET_BYTES = 512 * 2 ** 20;

export interface Search {
  matcher: Matcher | undefined;
  db: number | undefined;
  budgetBytes: number;
}

export interface Matches {
  id: string;
  node: WatchedNode;
  names: NameSet;
  /** More than `names` holds, once the budget is spent. */
  count: number;
  bytes: Figure;
  /** Why the listing is not whole, if so. */
  failure?: unknown;
}

/** Lists a node afresh. Nothing here waits, so the dump is drained at full speed however slowly the names are used. */
export async function listMatches(
  node: WatchedNode,
  { matcher, db, budgetBytes }: Search,
  { signal, progress }: Pick<JobRun, 'signal' | 'progress'>,
): Promise<Matches> {
  const names = new NameSet(budgetBytes);
  const found: Matches = { id: node.id, node, names, count: 0, bytes: node.cache.listsFacts ? 0 : null };
  try {
    await node.cache.listKeys({ db, prefix: matcher?.prefix, signal }, (key) => {
      progress.done++;
      if (matcher && !matcher.test(key.source, key.start, key.end)) return;
      const expiry = key.ttlSec === null || key.ttlSec === NEVER_EXPIRES ? 0 : Date.now() / 1000 + key.ttlSec;
      if (names.add(key.source, key.start, key.end, expiry) === 'repeated') return;
      found.count++;
      found.bytes = found.bytes === null || key.bytes === null ? null : found.bytes + key.bytes;
    });
  } catch (error) {
    found.failure = error;
  }
  return found;
}

/** A job's first step. */
export function listOnNodes(nodes: WatchedNode[], search: Search, job: JobRun): Promise<Matches[]> {
  // A server that lists names alone filters them itself, so its item count says nothing of how far the listing is.
  const items = nodes.map(({ cache, current }) => (cache.listsFacts ? (current?.metrics.items ?? null) : null));
  Object.assign(job.progress, { step: 'listing', done: 0, total: sumKnown(items) });
  return Promise.all(nodes.map((node) => listMatches(node, search, job)));
}

export const shareOf = (budgetBytes: number, nodes: WatchedNode[]): number => Math.floor(budgetBytes / nodes.length);
