import { route } from '@/lib/http/api/route';
import { download, streamOf } from '@/lib/http/replies/replies';
import { readRawValue } from '@/lib/keyspace/single-key/read-key';
import { keyTarget } from '@/lib/keyspace/targeting/audit-targets';
import { KeyQuery } from '@/lib/model/keys';

export const GET = route(
  {
    summary: "Download a value's stored bytes",
    needs: 'inspector',
    audit: { action: 'download-value', target: keyTarget },
    query: KeyQuery,
    reply: { contentType: 'application/octet-stream' },
  },
  async ({ cluster, query }) => {
    const { name, chunks } = await readRawValue(cluster, query);
    return download(`${name}.bin`, streamOf(chunks));
  },
);
