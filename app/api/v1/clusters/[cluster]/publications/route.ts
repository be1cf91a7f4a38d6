import { route } from '@/lib/http/api/route';
import { Publication, Published } from '@/lib/model/pubsub';
import { countOf } from '@/lib/model/units';
import { publish } from '@/lib/traffic/pubsub/publish';
import { topicTarget } from '@/lib/traffic/pubsub/topics';

export const POST = route(
  {
    summary: 'Publish a message to a Pub/Sub channel',
    needs: 'operator',
    audit: {
      action: 'publish',
      target: ({ body }) => topicTarget(body.sharded ? 'sharded' : 'channel', body.channel),
      detail: ({ receivers, node }) => `${countOf(receivers, 'receiver')} on ${node}`,
    },
    body: Publication,
    reply: Published,
  },
  ({ cluster, body }) => publish(cluster, body),
);
