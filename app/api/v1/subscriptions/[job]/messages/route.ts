import { route } from '@/lib/http/api/route';
import { MessagesQuery, MessagesReply } from '@/lib/model/pubsub';

export const GET = route(
  {
    summary: 'The latest messages of a live view, decoded',
    needs: 'inspector',
    audit: { action: 'view-messages', target: ({ params }) => `job ${params.job}`, refreshes: true },
    query: MessagesQuery,
    reply: MessagesReply,
  },
  ({ subscriptions, job, query }) => subscriptions.messages(job, query.after),
);
