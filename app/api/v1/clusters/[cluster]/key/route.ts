import { route } from '@/lib/http/api/route';
import { deleteKey } from '@/lib/keyspace/removal/delete-keys';
import { readKey } from '@/lib/keyspace/single-key/read-key';
import { writeKey, writeTarget } from '@/lib/keyspace/single-key/write-key';
import { keyTarget } from '@/lib/keyspace/targeting/audit-targets';
import { KeyDetail, ValueQuery } from '@/lib/model/key-detail';
import { KeyWrite } from '@/lib/model/key-write';
import { DeletedReply, Key, KeyQuery } from '@/lib/model/keys';
import { countOf } from '@/lib/model/units';

export const GET = route(
  {
    summary: 'A key with its value',
    needs: 'inspector',
    audit: { action: 'view-value', target: keyTarget },
    query: ValueQuery,
    reply: KeyDetail,
  },
  ({ cluster, query }) => readKey(cluster, query),
);

export const PUT = route(
  {
    summary: "Change a key's value, TTL or flags, or create it",
    needs: 'operator',
    audit: { action: 'write', target: writeTarget },
    query: KeyQuery,
    body: KeyWrite,
    reply: Key,
  },
  ({ cluster, scans, query, body }) => writeKey(cluster, scans, query, body),
);

export const DELETE = route(
  {
    summary: 'Delete a key',
    needs: 'operator',
    audit: { action: 'delete', target: keyTarget, detail: ({ deleted }) => countOf(deleted, 'copy', 'copies') },
    query: KeyQuery,
    reply: DeletedReply,
  },
  ({ cluster, scans, query }) => deleteKey(cluster, scans, query),
);
