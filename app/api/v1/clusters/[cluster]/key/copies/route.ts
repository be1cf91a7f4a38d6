import { route } from '@/lib/http/api/route';
import { copyKey, copyTarget } from '@/lib/keyspace/single-key/copy-key';
import { KeyDestination } from '@/lib/model/key-copy';
import { Key, KeyQuery } from '@/lib/model/keys';

export const POST = route(
  {
    summary: 'Duplicate a key',
    needs: 'operator',
    audit: { action: 'copy', target: copyTarget },
    query: KeyQuery,
    body: KeyDestination,
    reply: Key,
  },
  (context) => copyKey(context, 'copy'),
);
