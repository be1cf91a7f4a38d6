import { adviceFor } from '@/lib/advisor/gather';
import { route } from '@/lib/http/api/route';
import { Advice } from '@/lib/model/advice';

export const GET = route(
  { summary: 'Whether the cluster needs more memory, and what to change', needs: 'viewer', reply: Advice },
  ({ cluster, history, diagnoses, censuses, actor }) =>
    adviceFor(cluster, { history: history.embedded, diagnoses, censuses }, actor.role),
);
