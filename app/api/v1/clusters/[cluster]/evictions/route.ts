import { route } from '@/lib/http/api/route';
import { VerdictsReply } from '@/lib/model/eviction-verdict';

export const GET = route(
  { summary: "Whether each node's evictions are routine", needs: 'viewer', reply: VerdictsReply },
  ({ cluster, diagnoses }) => ({ nodes: diagnoses.verdictsOn(cluster) }),
);
