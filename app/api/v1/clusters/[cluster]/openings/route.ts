import { route } from '@/lib/http/api/route';
import { openKeys } from '@/lib/keyspace/scanning/open-keys';
import { Opening, OpeningRequest } from '@/lib/model/opening';

export const POST = route(
  {
    summary: "List a cluster's keys if they are few, and otherwise a sample",
    needs: 'inspector',
    harmless: true,
    body: OpeningRequest,
    reply: Opening,
  },
  ({ cluster, scans, settings, body }) => openKeys(cluster, scans, settings.keys, body),
);
