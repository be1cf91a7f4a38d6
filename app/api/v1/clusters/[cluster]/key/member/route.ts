import { route } from '@/lib/http/api/route';
import { readMember } from '@/lib/keyspace/single-key/key-members';
import { keyTarget } from '@/lib/keyspace/targeting/audit-targets';
import { MemberDetail, MemberQuery } from '@/lib/model/member-detail';

export const GET = route(
  {
    summary: 'One member of a collection, decoded',
    needs: 'inspector',
    audit: { action: 'view-value', target: keyTarget },
    query: MemberQuery,
    reply: MemberDetail,
  },
  ({ cluster, query }) => readMember(cluster, query),
);
