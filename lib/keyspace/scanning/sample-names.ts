import { Fault, isFault } from '@/lib/model/fault';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { sampleKeysPerNode } from './sample-nodes';

const DEADLINE_MS = 8000;

export interface NameSample {
  /** With a character for each byte. */
  names: { name: string; db: number | undefined }[];
  /** Of the node's keys; 0 with a `problem`. */
  share: number;
  problem: string | null;
}

/** The names in a slice of a node, which viewers share. Without `db`, of every database. */
export function sampleNames(cluster: WatchedCluster, node: WatchedNode, db: number | undefined): Promise<NameSample> {
  return node.shared.read(`names in ${db}`, async () => {
    const names: NameSample['names'] = [];
    const signal = AbortSignal.timeout(DEADLINE_MS);
    try {
      const refusal = node.status === 'down' ? `${node.address} is down.` : node.cache.sliceRefusal();
      if (refusal) throw new Fault('unsupported', refusal);
      const { share } = await node.cache.readSlice(
        { keys: sampleKeysPerNode(cluster.primaries), db, signal },
        (key) => {
          names.push({ name: key.source.toString('latin1', key.start, key.end), db: key.db });
        },
      );
      return { names, share, problem: null };
    } catch (error) {
      if (signal.aborted) return { names, share: 0, problem: `${node.address} took too long to give a sample.` };
      if (!isFault(error)) throw error;
      return { names, share: 0, problem: error.message };
    }
  });
}
