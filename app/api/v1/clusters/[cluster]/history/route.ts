import { route } from '@/lib/http/route';
import { HistoryQuery, HistoryReply } from '@/lib/model/history';

const DEFAULT_SPAN_MS = 15 * 60_000;

export const GET = route(
  {
    summary: 'Past figures of a cluster or one of its nodes',
    needs: 'viewer',
    query: HistoryQuery,
    reply: HistoryReply,
  },
  ({ history, cluster, query: { node, to = Date.now(), from = to - DEFAULT_SPAN_MS } }) =>
    history.read({ cluster: cluster.id, node: node && cluster.node(node).id, from, to }),
);
