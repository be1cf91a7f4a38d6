import { route } from '@/lib/http/api/route';
import { NamespaceHistory, NamespaceHistoryQuery } from '@/lib/model/census';

export const GET = route(
  {
    summary: "A cluster's memory by namespace over time, and what grew",
    needs: 'inspector',
    query: NamespaceHistoryQuery,
    reply: NamespaceHistory,
  },
  ({ censuses, cluster, query }) => censuses.history(cluster, query),
);
