import { route } from '@/lib/http/api/route';
import { surveyNotCache } from '@/lib/keyspace/not-cache/survey';
import { NotCache, NotCacheQuery } from '@/lib/model/not-cache';

export const GET = route(
  {
    summary: 'The queued jobs, logins and locks that a flush would destroy',
    needs: 'inspector',
    query: NotCacheQuery,
    reply: NotCache,
  },
  ({ cluster, query }) => surveyNotCache(cluster, query.db),
);
