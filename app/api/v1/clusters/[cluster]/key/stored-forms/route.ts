import { route } from '@/lib/http/api/route';
import { findStoredForms } from '@/lib/keyspace/single-key/find-stored-forms';
import { StoredForms, StoredFormsQuery } from '@/lib/model/stored-forms';

export const GET = route(
  {
    summary: 'The keys under which frameworks have stored a name that an application uses',
    needs: 'inspector',
    query: StoredFormsQuery,
    reply: StoredForms,
  },
  ({ cluster, query }) => findStoredForms(cluster, query),
);
