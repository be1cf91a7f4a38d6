import type { Settings } from '@/lib/config/settings';
import type { Opening, OpeningRequest } from '@/lib/model/opening';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { databaseOf, requireDatabase } from '../targeting/targets';
import { whyNoSample } from './sample-nodes';
import { scanCost } from './scan-cost';
import type { Scans } from './scans';

/** Scans a small cache. A large one is only sampled, unless somebody has already asked for its scan. */
export async function openKeys(
  cluster: WatchedCluster,
  scans: Scans,
  { sampleAbove, memoryBudget }: Settings['keys'],
  opening: OpeningRequest,
): Promise<Opening> {
  requireDatabase(cluster, opening.db);
  // The counts that the page shows beside a fresh list must be as fresh.
  if (!opening.reuse) for (const { shared } of cluster.primaries) shared.forget();
  const request = { ...opening, sizes: true };
  const limits = { fewKeys: sampleAbove, budgetBytes: memoryBudget };
  const cost = await scanCost(cluster, databaseOf(cluster, request.db), limits);
  // Where every node is down, a scan is what says so.
  const large = cost ? cost.keys > sampleAbove : cluster.primaries.some(({ status }) => status !== 'down');
  if (!large) return { scan: scans.start(cluster, request), large, cost, whyNoSample: null };
  const whyNot = whyNoSample(cluster.primaries);
  const scan = scans.joinable(cluster, request, 'scan') ?? (whyNot ? null : scans.start(cluster, request, 'sample'));
  return { scan, large, cost, whyNoSample: whyNot };
}
