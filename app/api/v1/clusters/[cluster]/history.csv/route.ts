import { rangeOf } from '@/lib/history/history';
import { historySheet } from '@/lib/history/history-sheet';
import { route } from '@/lib/http/api/route';
import { csvDownload } from '@/lib/http/replies/csv';
import { HistoryQuery } from '@/lib/model/history';

export const GET = route(
  {
    summary: 'Download past figures of a cluster or one of its nodes as CSV',
    needs: 'viewer',
    audit: { action: 'export-history', target: ({ query }) => (query.node ? `node ${query.node}` : 'every node') },
    query: HistoryQuery,
    reply: { contentType: 'text/csv' },
  },
  async ({ history, cluster, query }) => {
    const range = rangeOf(cluster, query);
    const { name, columns, rows } = historySheet(range, await history.read(range));
    return csvDownload(name, columns, [rows]);
  },
);
