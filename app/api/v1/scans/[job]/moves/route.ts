import { route } from '@/lib/http/api/route';
import { MovesQuery, MovesReply } from '@/lib/model/routing';

export const GET = route(
  {
    summary: "The share of a scan's keys that adding or removing a server would move",
    needs: 'inspector',
    query: MovesQuery,
    reply: MovesReply,
  },
  ({ cluster, scans, placements, job, query }) => placements.moves(cluster, scans.snapshot(job.id), job, query),
);
