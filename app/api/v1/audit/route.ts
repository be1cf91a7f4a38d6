import { route } from '@/lib/http/api/route';
import { AuditQuery, AuditReply } from '@/lib/model/audit';

export const GET = route(
  {
    summary: 'The record of who did what',
    needs: 'admin',
    filtersByCluster: true,
    query: AuditQuery,
    reply: AuditReply,
  },
  ({ audit, actor, query }) => audit.page(actor, query),
);
