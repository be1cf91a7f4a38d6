import { route } from '@/lib/http/api/route';
import { placementOf } from '@/lib/keyspace/routing/locate';
import { PlacementQuery, PlacementReply } from '@/lib/model/routing';

export const GET = route(
  {
    summary: "The node that the application's client would choose for a key",
    needs: 'inspector',
    query: PlacementQuery,
    reply: PlacementReply,
  },
  ({ cluster, query }) => placementOf(cluster, query),
);
