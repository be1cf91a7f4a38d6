import { route } from '@/lib/http/api/route';
import { ClusterDraft, ClusterEntriesReply, ClusterEntry } from '@/lib/model/cluster-draft';

export const GET = route(
  { summary: 'The settings of every cluster, without secrets', needs: 'admin', reply: ClusterEntriesReply },
  ({ savedClusters }) => ({ clusters: savedClusters.entries(), problem: savedClusters.problem }),
);

export const POST = route(
  {
    summary: 'Add a cluster',
    needs: 'admin',
    audit: { action: 'add-cluster', target: ({ body }) => body.id, cluster: ({ body }) => body?.id },
    body: ClusterDraft,
    reply: ClusterEntry,
    status: 201,
  },
  ({ savedClusters, body }) => savedClusters.save(body),
);
