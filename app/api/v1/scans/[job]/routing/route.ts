import { route } from '@/lib/http/api/route';
import { RoutingReply } from '@/lib/model/routing';

export const GET = route(
  { summary: 'How well each routing scheme fits a sample of a scan', needs: 'inspector', reply: RoutingReply },
  ({ cluster, scans, placements, job }) => placements.fit(cluster, scans.snapshot(job.id), job),
);
