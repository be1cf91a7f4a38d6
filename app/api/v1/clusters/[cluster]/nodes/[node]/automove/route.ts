import { route } from '@/lib/http/api/route';
import { AutomoveRequest, Outcome } from '@/lib/model/tools';
import { setAutomove } from '@/lib/tools/changes';
import { confirmed } from '@/lib/tools/confirmed';

export const POST = route(
  {
    summary: 'Turn slab_automove on or off until the server restarts',
    needs: 'operator',
    audit: {
      action: 'set-automove',
      target: ({ params, body }) => `${body.on ? 'on' : 'off'}, on node ${params.node}`,
      detail: ({ summary }) => summary,
    },
    body: AutomoveRequest,
    reply: Outcome,
  },
  confirmed(setAutomove),
);
