import { followRedirects } from '@/lib/keyspace/targeting/follow-redirects';
import { Fault } from '@/lib/model/fault';
import type { Publication } from '@/lib/model/pubsub';
import { formatBytes } from '@/lib/model/units';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { bufferOf, carriersOf, messagingOf, topicOf } from './topics';

/** Redis holds a copy for each subscriber. */
const MOST_BYTES = 64 * 1024;

export async function publish(cluster: WatchedCluster, { channel, message, sharded, node: named }: Publication) {
  const topic = topicOf(sharded ? 'sharded' : 'channel', channel);
  const payload = bufferOf(message);
  if (payload.length > MOST_BYTES) {
    throw new Fault('too-large', `A message may have at most ${formatBytes(MOST_BYTES)}. Nothing was published.`);
  }
  const carriers = named === undefined ? carriersOf(cluster, topic) : [cluster.node(named)];
  const [first] = carriers;
  if (!first || carriers.length > 1) {
    const ids = carriers.map(({ id }) => id).join(', ');
    throw new Fault('bad-request', `These servers do not share this channel. Name one as node: ${ids}.`);
  }
  const { node, result } = await followRedirects(cluster, first, (carrier) =>
    messagingOf(carrier).publish({ name: topic.name, sharded }, payload),
  );
  return { node: node.id, receivers: result };
}
