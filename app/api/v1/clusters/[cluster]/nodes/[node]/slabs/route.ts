import { route } from '@/lib/http/api/route';
import { SlabsReply } from '@/lib/model/memory';

export const GET = route(
  { summary: "A memcached node's slab classes", needs: 'viewer', reply: SlabsReply },
  ({ node }) => node.slabs(),
);
