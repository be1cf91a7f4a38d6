import { route } from '@/lib/http/api/route';
import { PubSubChannels, PubSubChannelsQuery } from '@/lib/model/pubsub';
import { listChannels } from '@/lib/traffic/pubsub/channels';

export const GET = route(
  {
    summary: 'The Pub/Sub channels that have subscribers',
    needs: 'inspector',
    query: PubSubChannelsQuery,
    reply: PubSubChannels,
  },
  ({ cluster, query }) => listChannels(cluster, query.contains),
);
