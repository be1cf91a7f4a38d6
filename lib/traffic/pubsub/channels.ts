import type { ChannelName } from '@/lib/engines/messaging';
import { isFault } from '@/lib/model/fault';
import { clippedNameOf, LONGEST_WHOLE_NAME } from '@/lib/model/key-name';
import type { PubSubChannel, PubSubChannels } from '@/lib/model/pubsub';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { messagingOf } from './topics';

const MOST_LISTED = 1000;

const idOf = ({ name, sharded }: ChannelName) => `${name.toString('latin1')}\0${Number(sharded)}`;

/** Replicas are asked too, since a client may subscribe on any node. */
export async function listChannels(cluster: WatchedCluster, contains = ''): Promise<PubSubChannels> {
  const failures: { node: string; fault: Error }[] = [];
  const leftOut = (node: WatchedNode) => (fault: unknown) => {
    if (!isFault(fault)) throw fault;
    failures.push({ node: node.id, fault });
    return [];
  };
  const wanted = Buffer.from(contains);
  async function listOn(node: WatchedNode) {
    const { channels, patternSubscriptions } = await messagingOf(node).channels();
    const matching = channels.filter(({ name }) => name.includes(wanted));
    return { node, patternSubscriptions, channels: matching.map((channel) => ({ ...channel, id: idOf(channel) })) };
  }
  const lists = (await Promise.all(cluster.nodes.map((node) => listOn(node).catch(leftOut(node))))).flat();
  if (lists.length === 0 && failures[0]) throw failures[0].fault;

  const ids = [...new Set(lists.flatMap(({ channels }) => channels.map(({ id }) => id)))].sort();
  const chosen = new Map<string, PubSubChannel | null>(ids.slice(0, MOST_LISTED).map((id) => [id, null]));
  await Promise.all(
    lists.map(async ({ node, channels }) => {
      const asked = channels.filter(({ id }) => chosen.has(id));
      const counts = await messagingOf(node).subscribers(asked).catch(leftOut(node));
      for (const [at, { id, name, sharded }] of asked.entries()) {
        const subscribers = (chosen.get(id)?.subscribers ?? 0) + (counts[at] ?? 0);
        const base64 = name.length > LONGEST_WHOLE_NAME ? null : name.toString('base64');
        if (subscribers > 0) chosen.set(id, { name: clippedNameOf(name), base64, sharded, subscribers });
      }
    }),
  );
  const patterns = lists.map(({ patternSubscriptions }) => patternSubscriptions);
  return {
    channels: [...chosen.values()].filter((channel) => channel !== null).sort((a, b) => b.subscribers - a.subscribers),
    truncated: ids.length > MOST_LISTED,
    patternSubscriptions: patterns.reduce((sum, count) => (sum === null || count === null ? null : sum + count), 0),
    problems: failures.map(({ node, fault }) => ({ node, message: fault.message })),
  };
}
