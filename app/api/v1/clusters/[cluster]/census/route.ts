import { visibleCensus } from '@/lib/census/visible-census';
import { route } from '@/lib/http/api/route';
import { Census } from '@/lib/model/census';

export const GET = route(
  { summary: 'What the last census found, and the hit ratio to expect of more memory', needs: 'viewer', reply: Census },
  ({ censuses, cluster, actor }) => visibleCensus(censuses.view(cluster), actor),
);
