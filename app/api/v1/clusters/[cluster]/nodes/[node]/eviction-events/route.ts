import { route } from '@/lib/http/api/route';
import { requireConfirmation } from '@/lib/keyspace/targeting/targets';
import { EvictionEvents, EvictionEventsRequest } from '@/lib/model/diagnosis';

export const POST = route(
  {
    summary: 'Have a Redis node name the keys it evicts, by adding to notify-keyspace-events',
    needs: 'operator',
    audit: { action: 'enable-eviction-events', target: ({ params }) => `node ${params.node}` },
    body: EvictionEventsRequest,
    reply: EvictionEvents,
  },
  ({ cluster, node, body, diagnoses }) => {
    requireConfirmation(cluster, body.confirm);
    return diagnoses.enableEvents(node);
  },
);
