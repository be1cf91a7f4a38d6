import { route } from '@/lib/http/api/route';
import { Job } from '@/lib/model/job';
import { SubscriptionRequest } from '@/lib/model/pubsub';
import { topicTarget } from '@/lib/traffic/pubsub/topics';

export const POST = route(
  {
    summary: 'Watch a Pub/Sub channel or pattern, or join the view of it that is running',
    needs: 'inspector',
    harmless: true,
    audit: { action: 'subscribe', target: ({ body }) => topicTarget(body.kind, body.name) },
    body: SubscriptionRequest,
    reply: Job,
    status: 202,
  },
  ({ subscriptions, cluster, body }) => subscriptions.start(cluster, body),
);
