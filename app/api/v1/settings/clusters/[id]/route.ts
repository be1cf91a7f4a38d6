import { z } from 'zod';
import { route } from '@/lib/http/api/route';
import { ClusterDraft, ClusterEntry } from '@/lib/model/cluster-draft';

export const PUT = route(
  {
    summary: 'Change a cluster that was added here',
    needs: 'admin',
    audit: { action: 'edit-cluster', target: ({ params }) => String(params.id), cluster: ({ params }) => params.id },
    body: ClusterDraft,
    reply: ClusterEntry,
  },
  ({ savedClusters, body, params }) => savedClusters.save(body, params.id),
);

export const DELETE = route(
  {
    summary: 'Stop watching a cluster that was added here. Its servers and keys are untouched',
    needs: 'admin',
    audit: { action: 'remove-cluster', target: ({ params }) => String(params.id), cluster: ({ params }) => params.id },
    reply: z.object({}),
  },
  ({ savedClusters, params }) => {
    savedClusters.remove(String(params.id));
    return {};
  },
);
