import { z } from 'zod';
import { route } from '@/lib/http/api/route';
import { ClusterDraft } from '@/lib/model/cluster-draft';
import { Trial } from '@/lib/model/trial';

export const POST = route(
  {
    summary: 'Try to reach a cluster, without saving it',
    needs: 'admin',
    harmless: true,
    audit: { action: 'try-cluster', target: ({ body }) => body.id, failed: ({ ok }) => !ok },
    query: z.object({ editing: z.string().optional().describe('The saved cluster whose secrets fill the gaps') }),
    body: ClusterDraft,
    reply: Trial,
  },
  ({ savedClusters, body, query }) => savedClusters.try(body, query.editing),
);
