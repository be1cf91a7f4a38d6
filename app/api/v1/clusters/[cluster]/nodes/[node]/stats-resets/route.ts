import { route } from '@/lib/http/api/route';
import { Confirmed, Outcome } from '@/lib/model/tools';
import { resetStats } from '@/lib/tools/changes';
import { confirmed } from '@/lib/tools/confirmed';

export const POST = route(
  {
    summary: "Zero a node's counters",
    needs: 'operator',
    audit: {
      action: 'reset-stats',
      target: ({ params }) => `node ${params.node}`,
      detail: ({ summary }) => summary,
    },
    body: Confirmed,
    reply: Outcome,
  },
  confirmed(resetStats),
);
