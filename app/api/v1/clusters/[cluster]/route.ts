import { route } from '@/lib/http/api/route';
import { Cluster } from '@/lib/model/cluster';

export const GET = route(
  { summary: 'One cluster, with its nodes and latest figures', needs: 'viewer', reply: Cluster },
  ({ cluster, alerts }) => cluster.view(alerts.firing()),
);
