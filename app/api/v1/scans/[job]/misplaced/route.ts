import { route } from '@/lib/http/api/route';
import { MisplacedQuery, MisplacedReply } from '@/lib/model/routing';

export const GET = route(
  {
    summary: "A scan's keys that are not where the application looks",
    needs: 'inspector',
    query: MisplacedQuery,
    reply: MisplacedReply,
  },
  ({ cluster, scans, placements, job, query }) => placements.misplaced(cluster, scans.snapshot(job.id), job, query),
);
