import { route } from '@/lib/http/api/route';
import { ToolsReply } from '@/lib/model/tools';
import { offeredBy } from '@/lib/tools/offered';

export const GET = route(
  { summary: "The tools that a node has, and its console's commands", needs: 'viewer', reply: ToolsReply },
  ({ node: { cache, shared } }) => shared.read('tools', () => offeredBy(cache)),
);
