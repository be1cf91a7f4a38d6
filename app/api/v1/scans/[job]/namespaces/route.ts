import { route } from '@/lib/http/api/route';
import { NamespacesQuery, NamespacesReply } from '@/lib/model/namespaces';

export const GET = route(
  {
    summary: "One level of a scan's namespace tree",
    needs: 'inspector',
    query: NamespacesQuery,
    reply: NamespacesReply,
  },
  ({ scans, summaries, job, cluster, query }) =>
    summaries.namespaces(scans.snapshot(job.id), job, query.prefix, cluster.settings.keyLayout),
);
