import type { Messaging } from '@/lib/engines/messaging';
import type { GroupsReply, PendingPage, PendingQuery } from '@/lib/model/consumer-groups';
import { Fault } from '@/lib/model/fault';
import type { KeyQuery } from '@/lib/model/keys';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { followRedirects } from '../targeting/follow-redirects';
import { keyOf } from '../targeting/targets';
import { holderOf, noSuchKey } from './place-key';

async function ofStream<Result>(
  cluster: WatchedCluster,
  query: KeyQuery,
  read: (messaging: Messaging, key: Buffer) => Promise<Result | null>,
): Promise<Result> {
  const key = keyOf(query);
  const holder = await holderOf(cluster, key, query);
  if (!holder) throw noSuchKey();
  const { result } = await followRedirects(cluster, holder.node, ({ cache: { messaging } }) => {
    if (!messaging) throw new Fault('unsupported', 'Only Redis has streams.');
    if ((holder.type ?? 'stream') === 'stream') return read(messaging, key);
    throw new Fault('conflict', `This key is a ${holder.type}. Only a stream has consumer groups.`);
  });
  if (!result) throw noSuchKey();
  return result;
}

export const readGroups = (cluster: WatchedCluster, query: KeyQuery): Promise<GroupsReply> =>
  ofStream(cluster, query, (messaging, key) => messaging.groups(key, { db: query.db }));

export function readPending(cluster: WatchedCluster, query: PendingQuery): Promise<PendingPage> {
  const { db, cursor, groupId, consumerId } = query;
  const group = Buffer.from(groupId, 'base64url');
  const consumer = consumerId === undefined ? undefined : Buffer.from(consumerId, 'base64url');
  return ofStream(cluster, query, (messaging, key) => messaging.pending(key, { db, group, consumer, cursor }));
}
