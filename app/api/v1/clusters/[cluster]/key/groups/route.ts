import { route } from '@/lib/http/api/route';
import { readGroups } from '@/lib/keyspace/single-key/consumer-groups';
import { keyTarget } from '@/lib/keyspace/targeting/audit-targets';
import { GroupsReply } from '@/lib/model/consumer-groups';
import { KeyQuery } from '@/lib/model/keys';

export const GET = route(
  {
    summary: "A stream's consumer groups, with their consumers and the oldest entry waiting",
    needs: 'inspector',
    audit: { action: 'view-groups', target: keyTarget },
    query: KeyQuery,
    reply: GroupsReply,
  },
  ({ cluster, query }) => readGroups(cluster, query),
);
