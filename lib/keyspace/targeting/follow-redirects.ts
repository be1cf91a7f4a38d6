import { movedToOf, outcomesOf } from '@/lib/engines/key-outcomes';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { redirectTarget } from './targets';

/** Does work on one key where the servers say that it is. A redirected command was not run, so a write is safe too. */
export async function followRedirects<Result>(
  cluster: WatchedCluster,
  first: WatchedNode,
  work: (node: WatchedNode) => Promise<Result>,
): Promise<{ node: WatchedNode; result: Result }> {
  for (let node = first, hops = 0; ; hops++) {
    try {
      return { node, result: await work(node) };
    } catch (error) {
      const movedTo = movedToOf(outcomesOf(error)[0]);
      if (!movedTo) throw error;
      node = await redirectTarget(cluster, movedTo, hops);
    }
  }
}
