import { route } from '@/lib/http/api/route';
import { MemoryLimitRequest, Outcome } from '@/lib/model/tools';
import { setMemoryLimit } from '@/lib/tools/changes';
import { confirmed } from '@/lib/tools/confirmed';

export const POST = route(
  {
    summary: "Change a node's memory limit until it restarts",
    needs: 'operator',
    audit: {
      action: 'set-memory-limit',
      target: ({ params, body }) => `${body.megabytes} MB on node ${params.node}`,
      detail: ({ summary }) => summary,
    },
    body: MemoryLimitRequest,
    reply: Outcome,
  },
  confirmed(setMemoryLimit),
);
