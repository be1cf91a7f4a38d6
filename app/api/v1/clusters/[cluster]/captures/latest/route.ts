import { route } from '@/lib/http/api/route';
import { LatestCapture } from '@/lib/model/capture';

export const GET = route(
  { summary: "A cluster's running or last capture, in full", needs: 'inspector', reply: LatestCapture },
  ({ captures, cluster }) => ({ capture: captures.latest(cluster) }),
);
