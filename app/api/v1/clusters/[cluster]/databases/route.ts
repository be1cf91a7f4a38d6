import { route } from '@/lib/http/api/route';
import { DatabasesReply } from '@/lib/model/memory';
import { databasesOf } from '@/lib/monitor/databases';

export const GET = route(
  { summary: 'The Redis databases that hold keys', needs: 'viewer', reply: DatabasesReply },
  ({ cluster }) => databasesOf(cluster),
);
