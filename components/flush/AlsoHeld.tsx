import { NotCacheNotice } from '@/components/bulk/NotCacheNotice';
import { useCluster } from '@/lib/client/use-clusters';
import { useNotCache } from '@/lib/client/use-removal';
import type { Node } from '@/lib/model/cluster';
import { flushWarningOf } from '@/lib/model/not-cache';

/** What the flush would destroy beside cache. The flush never waits for it. */
export function AlsoHeld({ nodes, db }: { nodes: Node[]; db: number | undefined }) {
  const { data, error } = useNotCache(useCluster().id, db);
  if (data)
    return <NotCacheNotice {...flushWarningOf(data.nodes.filter(({ id }) => nodes.some((node) => node.id === id)))} />;
  const state = error
    ? `Queues, logins and locks could not be counted. ${error.message}`
    : 'Looking for queues, logins and locks…';
  return <NotCacheNotice headline={null} details={[state]} />;
}
