import { route } from '@/lib/http/api/route';
import { readPending } from '@/lib/keyspace/single-key/consumer-groups';
import { keyTarget } from '@/lib/keyspace/targeting/audit-targets';
import { PendingPage, PendingQuery } from '@/lib/model/consumer-groups';

export const GET = route(
  {
    summary: 'A page of the entries that a consumer group has not acknowledged',
    needs: 'inspector',
    audit: { action: 'view-groups', target: keyTarget },
    query: PendingQuery,
    reply: PendingPage,
  },
  ({ cluster, query }) => readPending(cluster, query),
);
