import { route } from '@/lib/http/api/route';
import { Report, ReportQuery } from '@/lib/model/stats';
import { reportOf } from '@/lib/monitor/report';

export const GET = route(
  { summary: 'Lifetime figures of each node, and their total', needs: 'viewer', query: ReportQuery, reply: Report },
  ({ cluster, query }) => reportOf(cluster, query),
);
