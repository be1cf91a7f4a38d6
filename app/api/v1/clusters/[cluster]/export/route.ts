import { route } from '@/lib/http/api/route';
import { download, streamOf } from '@/lib/http/replies/replies';
import { exportKeys } from '@/lib/keyspace/bulk/export-keys';
import { exportTarget } from '@/lib/keyspace/targeting/audit-targets';
import { ExportQuery } from '@/lib/model/transfer';

const contentType = 'application/x-ndjson';

export const GET = route(
  {
    summary: 'Download the keys of a match, with their values, as JSON Lines',
    needs: 'inspector',
    audit: { action: 'export', target: exportTarget },
    query: ExportQuery,
    reply: { contentType },
  },
  async ({ cluster, jobs, query, request, fellShort }) =>
    download(
      `${cluster.id}-keys.jsonl`,
      streamOf(await exportKeys(cluster, jobs, query, request.signal, fellShort)),
      contentType,
    ),
);
