import { auditSheet, sheetTarget } from '@/lib/access/audit-sheet';
import { route } from '@/lib/http/api/route';
import { csvDownload } from '@/lib/http/replies/csv';
import { AuditFilter } from '@/lib/model/audit';

export const GET = route(
  {
    summary: 'Download the audit log as CSV',
    needs: 'admin',
    filtersByCluster: true,
    audit: { action: 'export-audit', target: sheetTarget },
    query: AuditFilter,
    reply: { contentType: 'text/csv' },
  },
  ({ audit, actor, query }) => {
    const { name, columns, batches } = auditSheet(audit.search(actor, query));
    return csvDownload(name, columns, batches);
  },
);
