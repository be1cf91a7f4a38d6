import { route } from '@/lib/http/api/route';
import { copyKey, copyTarget } from '@/lib/keyspace/single-key/copy-key';
import { KeyDestination } from '@/lib/model/key-copy';
import { Key, KeyQuery } from '@/lib/model/keys';

export const POST = route(
  {
    summary: 'Rename a key, or move it to another database or node',
    needs: 'operator',
    audit: { action: 'rename', target: copyTarget },
    query: KeyQuery,
    body: KeyDestination,
    reply: Key,
  },
  (context) => copyKey(context, 'rename'),
);
