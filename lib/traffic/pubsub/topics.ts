import type { Messaging, Topic } from '@/lib/engines/messaging';
import { Fault } from '@/lib/model/fault';
import { clippedNameOf, LONGEST_WHOLE_NAME } from '@/lib/model/key-name';
import type { Bytes } from '@/lib/model/members';
import type { TopicKind } from '@/lib/model/pubsub';
import { formatCount } from '@/lib/model/units';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { parseServerGlob } from '@/lib/naming/glob';

/** Redis tries a pattern on every message that is published, and older versions take exponential time over stars. */
const MOST_STARS = 4;

export const bufferOf = (bytes: Bytes): Buffer =>
  'text' in bytes ? Buffer.from(bytes.text) : Buffer.from(bytes.base64, 'base64');

export function topicOf(kind: TopicKind, given: Bytes): Topic {
  const name = bufferOf(given);
  if (name.length > LONGEST_WHOLE_NAME) {
    throw new Fault('too-large', `A channel or pattern may have at most ${formatCount(LONGEST_WHOLE_NAME)} bytes.`);
  }
  if (kind === 'pattern' && parseServerGlob(name).filter((step) => step === '*').length > MOST_STARS) {
    throw new Fault('bad-request', `A pattern may have at most ${MOST_STARS} stars, as more can slow every publisher.`);
  }
  return { kind, name };
}

/** For the audit log. */
export const topicTarget = (kind: TopicKind, name: Bytes): string =>
  `${kind === 'sharded' ? 'sharded channel' : kind} ${clippedNameOf(bufferOf(name))}`;

export function messagingOf({ cache }: WatchedNode): Messaging {
  if (!cache.messaging) throw new Fault('unsupported', 'Only Redis has Pub/Sub.');
  return cache.messaging;
}

/** The nodes that between them carry each of a topic's messages once. */
export function carriersOf(cluster: WatchedCluster, { kind, name }: Topic): WatchedNode[] {
  const { primaries, topology } = cluster;
  const [first] = primaries;
  if (!first) throw new Fault('unreachable', cluster.gap ?? `Cluster ${cluster.id} has no primary.`);
  messagingOf(first);
  if (!topology.locate && !topology.sharded) return primaries;
  if (kind === 'sharded') return cluster.holdersOf(name).slice(0, 1);
  // A Redis Cluster passes every message to every node, except its keyspace notifications.
  if (/^__key(space|event|[*?[])/.test(name.toString('latin1'))) return primaries;
  return [primaries.find(({ status }) => status === 'up') ?? first];
}
