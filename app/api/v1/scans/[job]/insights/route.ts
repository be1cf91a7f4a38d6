import { route } from '@/lib/http/api/route';
import { InsightsQuery, InsightsReply } from '@/lib/model/insights';

export const GET = route(
  {
    summary: "A scan's keys by size, TTL, idle time and node",
    needs: 'inspector',
    query: InsightsQuery,
    reply: InsightsReply,
  },
  ({ scans, summaries, job, query }) => summaries.insights(scans.snapshot(job.id), job, query.wait === 'true'),
);
