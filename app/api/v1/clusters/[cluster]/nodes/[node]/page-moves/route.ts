import { route } from '@/lib/http/api/route';
import { PageMove, PageMoveRequest } from '@/lib/model/tools';
import { confirmed } from '@/lib/tools/confirmed';
import { movePages } from '@/lib/tools/move-pages';

export const POST = route(
  {
    summary: 'Move slab pages from one class to another, evicting what they hold',
    needs: 'operator',
    audit: {
      action: 'move-slab-pages',
      target: ({ params, body }) => `${body.pages} from class ${body.from} to ${body.to} on node ${params.node}`,
      failed: ({ complete }) => !complete,
      detail: ({ summary }) => summary,
    },
    body: PageMoveRequest,
    reply: PageMove,
  },
  confirmed(movePages),
);
