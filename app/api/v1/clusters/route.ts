import { route } from '@/lib/http/api/route';
import { maySee } from '@/lib/model/access';
import { ClustersReply } from '@/lib/model/cluster';

export const GET = route(
  { summary: 'Every cluster, with its nodes and latest figures', needs: 'viewer', reply: ClustersReply },
  ({ sample, actor }) => ({ clusters: sample().clusters.filter(({ id }) => maySee(actor, id)) }),
);
