import { route } from '@/lib/http/route';
import { keyTarget } from '@/lib/keyspace/audit-targets';
import { memberTarget, readMembers, writeMember } from '@/lib/keyspace/key-members';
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
