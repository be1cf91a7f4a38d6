import { route } from '@/lib/http/api/route';
import { download } from '@/lib/http/replies/replies';
import { readRawMember } from '@/lib/keyspace/single-key/key-members';
import { keyTarget } from '@/lib/keyspace/targeting/audit-targets';
import { MemberQuery } from '@/lib/model/member-detail';

export const GET = route(
  {
    summary: "Download a member's stored bytes",
    needs: 'inspector',
    audit: { action: 'download-value', target: keyTarget },
    query: MemberQuery,
    reply: { contentType: 'application/octet-stream' },
  },
  async ({ cluster, query }) => {
    const { name, data } = await readRawMember(cluster, query);
    return download(`${name}.bin`, new Uint8Array(data));
  },
);
