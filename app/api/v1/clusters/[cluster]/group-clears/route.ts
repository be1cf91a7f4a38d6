import { route } from '@/lib/http/api/route';
import { clearGroup, groupTarget } from '@/lib/keyspace/frameworks/cake-groups';
import { GroupClear, GroupCleared } from '@/lib/model/frameworks';

export const POST = route(
  {
    summary: 'Clear a CakePHP group by incrementing its counter',
    needs: 'operator',
    audit: { action: 'clear-group', target: groupTarget },
    body: GroupClear,
    reply: GroupCleared,
  },
  ({ cluster, scans, body }) => clearGroup(cluster, scans, body),
);
