import { rangeOf } from '@/lib/history/history';
import { route } from '@/lib/http/api/route';
import { HistoryQuery, HistoryReply } from '@/lib/model/history';

export const GET = route(
  {
    summary: 'Past figures of a cluster or one of its nodes, and what happened in that time',
    needs: 'viewer',
    query: HistoryQuery,
    reply: HistoryReply,
  },
  async ({ history, marks, cluster, query }) => {
    const range = rangeOf(cluster, query);
    return { ...(await history.read(range)), ...marks.read(range) };
  },
);
