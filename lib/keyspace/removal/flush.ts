import type { JobPlan } from '@/lib/jobs/job-run';
import { Fault } from '@/lib/model/fault';
import { flushWarning, revives } from '@/lib/model/flush';
import type { FlushRequest, FlushResult } from '@/lib/model/keys';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { Scans } from '../scanning/scans';
import { requireConfirmation, requireDatabase, requireWholeCluster } from '../targeting/targets';
import { earlierFlushAt } from './earlier-flush';

export function flushCluster(cluster: WatchedCluster, scans: Scans, request: FlushRequest): JobPlan {
  requireConfirmation(cluster, request.confirm);
  const nodes = request.nodes ? [...new Set(request.nodes)].map((id) => cluster.node(id)) : cluster.primaries;
  // A cluster that names a database is that database: its neighbours on the same server are not ours to empty.
  const db = request.db ?? cluster.settings.db;
  requireDatabase(cluster, db);
  const { layout } = cluster.topology;
  const result: FlushResult = { flushed: 0, note: null, delaySec: request.delaySec };
  return {
    kind: 'flush',
    cluster: cluster.id,
    needs: 'viewer',
    result: () => ({ ...result }),
    run: async (job) => {
      job.progress.total = nodes.length;
      await job.onNodes(nodes, async (node) => {
        const earlier = await earlierFlushAt(node);
        const warning = flushWarning(earlier, request.delaySec);
        if (revives(earlier, request.delaySec) && !request.force) {
          throw new Fault('conflict', `Not flushed. ${warning} To go ahead all the same, use force.`);
        }
        const { note } = await node.cache.flush({ db, delaySec: request.delaySec });
        result.flushed++;
        result.note ??= note;
        if (warning) result.warnings = [...(result.warnings ?? []), `${node.address}: ${warning}`];
        job.progress.done++;
        node.shared.forget();
        if (!request.delaySec) scans.noteFlushed(cluster, node.id, db);
      });
      if (!request.nodes) await requireWholeCluster(cluster, layout);
    },
  };
}
