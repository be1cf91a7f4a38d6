import { setTimeout as sleep } from 'node:timers/promises';
import type { JobPlan } from '@/lib/jobs/job-run';
import type { CensusResult } from '@/lib/model/census';
import { Fault } from '@/lib/model/fault';
import { chooseNodes } from './choose-nodes';
import type { ClusterCensus } from './cluster-census';

const SHORTEST_GAP_MS = 1000;
/** Asked for without a pause, censuses may cost a node a hundred times what those do that pace themselves: 10% of a core. */
const TIMES_OWN_PACE = 100;
const LOOK_AGAIN_MS = 50;

/** A census that somebody asked for. It waits its turn: for the one before, and while `isBusy`. */
export function censusPlan(census: ClusterCensus, isBusy: () => boolean): JobPlan {
  const { cluster } = census;
  let result: CensusResult = { takenAt: null, sampledKeys: 0 };
  const isResting = () =>
    Math.abs(Date.now() - census.startedAt) < Math.max(SHORTEST_GAP_MS, census.restMs / TIMES_OWN_PACE);
  return {
    kind: 'census',
    cluster: cluster.id,
    needs: 'inspector',
    result: () => result,
    async run(job) {
      while (census.running || isResting() || isBusy()) {
        job.progress.step = isBusy() ? 'Waiting for other work on the keys to end' : 'Waiting after the last census';
        await sleep(LOOK_AGAIN_MS, undefined, { signal: job.signal });
      }
      const nodes = chooseNodes(cluster);
      if (nodes.length === 0) throw new Fault('unreachable', cluster.gap ?? `Cluster ${cluster.id} has no primary.`);
      Object.assign(job.progress, { total: nodes.length, step: undefined });
      const before = census.found;
      await census.take(
        nodes,
        async (node, read) => {
          let reading: Promise<number> | undefined;
          await job.onNodes([node], async (_, tally) => {
            reading = read();
            tally.count = await reading;
          });
          job.progress.done++;
          return reading;
        },
        job.signal,
      );
      const { takenAt, sampledKeys } = census.found;
      if (census.found !== before) result = { takenAt, sampledKeys };
    },
  };
}
