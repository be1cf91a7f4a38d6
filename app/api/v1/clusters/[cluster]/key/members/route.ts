import { route } from '@/lib/http/api/route';
import { memberTarget, readMembers, writeMember } from '@/lib/keyspace/single-key/key-members';
import { keyTarget } from '@/lib/keyspace/targeting/audit-targets';
import { MembersQuery, MemberWrite, MemberWritten } from '@/lib/model/key-write';
import { KeyQuery } from '@/lib/model/keys';
import { MemberPage } from '@/lib/model/members';

export const GET = route(
  {
    summary: "A page of a collection's members",
    needs: 'inspector',
    audit: { action: 'view-members', target: keyTarget },
    query: MembersQuery,
    reply: MemberPage,
  },
  ({ cluster, query }) => readMembers(cluster, query),
);

export const POST = route(
  {
    summary: 'Add, edit or remove a member of a collection',
    needs: 'operator',
    audit: { action: 'write', target: memberTarget },
    query: KeyQuery,
    body: MemberWrite,
    reply: MemberWritten,
  },
  ({ cluster, scans, query, body }) => writeMember(cluster, scans, query, body),
);
