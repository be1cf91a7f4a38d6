import { route } from '@/lib/http/api/route';
import { SlowLog } from '@/lib/model/tools';
import { toolOf } from '@/lib/tools/offered';

export const GET = route(
  {
    summary: "A node's latest slow commands, with their arguments",
    needs: 'inspector',
    audit: { action: 'view-slow-log', target: ({ params }) => `node ${params.node}`, refreshes: true },
    reply: SlowLog,
  },
  ({ node: { cache, shared } }) => shared.read('slow-log', async () => (await toolOf(cache, 'slowLog'))()),
);
