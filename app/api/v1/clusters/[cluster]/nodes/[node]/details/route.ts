import { route } from '@/lib/http/api/route';
import { NodeDetails } from '@/lib/model/details';

export const GET = route(
  { summary: "A node's extstore, replication or proxy figures", needs: 'viewer', reply: NodeDetails },
  ({ node: { cache, shared } }) => shared.read('details', () => cache.details()),
);
