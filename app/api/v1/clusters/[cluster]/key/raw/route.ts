import { download } from '@/lib/http/replies';
import { route } from '@/lib/http/route';
import { keyTarget } from '@/lib/keyspace/audit-targets';
import { readRawValue } from '@/lib/keyspace/read-key';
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
    const { name, data } = await readRawValue(cluster, query);
    return download(`${name}.bin`, new Uint8Array(data));
  },
);
