import { route } from '@/lib/http/api/route';
import { DisconnectRequest, Outcome } from '@/lib/model/tools';
import { disconnectClient } from '@/lib/tools/changes';
import { confirmed } from '@/lib/tools/confirmed';

export const POST = route(
  {
    summary: "Disconnect one of a node's clients",
    needs: 'operator',
    audit: {
      action: 'disconnect-client',
      target: ({ params, body }) => `client ${body.id} on node ${params.node}`,
      detail: ({ summary }) => summary,
    },
    body: DisconnectRequest,
    reply: Outcome,
  },
  confirmed(disconnectClient),
);
