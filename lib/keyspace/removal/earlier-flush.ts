import { earlierFlushOf } from '@/lib/engines/memcached/flush';
import { isFault } from '@/lib/model/fault';
import type { EarlierFlush, EarlierFlushes } from '@/lib/model/flush';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';

/** null where a flush cannot be delayed, or the node does not tell: that must not stand in the way of a flush. */
export async function earlierFlushAt({ cache, status }: WatchedNode): Promise<EarlierFlush | null> {
  if (status === 'down' || !cache.capabilities().delayedFlush.available) return null;
  return earlierFlushOf(cache).catch((error: unknown) => {
    if (isFault(error)) return null;
    throw error;
  });
}

export async function earlierFlushes({ primaries }: WatchedCluster): Promise<EarlierFlushes> {
  const answers = primaries.map(async (node) => {
    const earlier = await node.shared.read('earlier-flush', () => earlierFlushAt(node));
    return earlier ? [{ id: node.id, ...earlier }] : [];
  });
  return { nodes: (await Promise.all(answers)).flat() };
}
