import { route } from '@/lib/http/api/route';
import { importKeys } from '@/lib/keyspace/bulk/import-keys';
import { importTarget } from '@/lib/keyspace/targeting/audit-targets';
import { Job } from '@/lib/model/job';
import { ImportQuery } from '@/lib/model/transfer';

export const POST = route(
  {
    summary: 'Store the keys of an export',
    needs: 'operator',
    dryRun: ({ query }) => query.dryRun === 'true',
    audit: { action: 'import', target: importTarget },
    query: ImportQuery,
    upload: { contentType: 'application/x-ndjson' },
    reply: Job,
    status: 202,
  },
  ({ cluster, jobs, query, request, settings }) =>
    importKeys(cluster, jobs, query, { request, folder: settings.dataDir }),
);
