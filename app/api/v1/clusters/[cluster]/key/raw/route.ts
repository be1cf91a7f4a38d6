import { route } from '@/lib/http/api/route';
import { download, streamOf } from '@/lib/http/replies/replies';
import { readRawString, readRawValue } from '@/lib/keyspace/single-key/read-key';
import { keyTarget } from '@/lib/keyspace/targeting/audit-targets';
import { ValueQuery } from '@/lib/model/key-detail';

export const GET = route(
  {
    summary: "Download a value's stored bytes",
    needs: 'inspector',
    audit: { action: 'download-value', target: keyTarget },
    query: ValueQuery,
    reply: { contentType: 'application/octet-stream' },
  },
  async ({ cluster, query }) => {
    if (query.inside !== undefined) {
      const { name, data } = await readRawString(cluster, query, query.inside);
      return download(`${name}.bin`, new Uint8Array(data));
    }
    const { name, chunks } = await readRawValue(cluster, query);
    return download(`${name}.bin`, streamOf(chunks));
  },
);
