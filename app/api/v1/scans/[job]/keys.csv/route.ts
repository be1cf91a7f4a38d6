import { route } from '@/lib/http/api/route';
import { csvDownload } from '@/lib/http/replies/csv';
import { keyList } from '@/lib/keyspace/bulk/key-list';
import { keyListTarget } from '@/lib/keyspace/targeting/audit-targets';
import { KeysQuery } from '@/lib/model/keys';

export const GET = route(
  {
    summary: 'Download the list of a scan as CSV',
    needs: 'inspector',
    audit: { action: 'export-key-list', target: keyListTarget },
    query: KeysQuery.omit({ offset: true, limit: true }),
    reply: { contentType: 'text/csv' },
  },
  async ({ scans, job, query }) => {
    const { name, columns, batches } = await keyList(scans.snapshot(job.id), job, query);
    return csvDownload(name, columns, batches);
  },
);
