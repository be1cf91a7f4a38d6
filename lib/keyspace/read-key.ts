import { Fault } from '@/lib/model/fault';
import { keyNameOf } from '@/lib/model/key-name';
import type { KeyDetail, KeyQuery } from '@/lib/model/keys';
import { formatBytes } from '@/lib/model/units';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { presentValue } from '@/lib/values/present-value';
import { followRedirects } from './follow-redirects';
import { noSuchKey } from './place-key';
import { keyOf, nodesOf, requireDatabase } from './targets';

const PREVIEW_BYTES = 1024 * 1024;
const DOWNLOAD_BYTES = 128 * 1024 * 1024;

/** The value from the first node that holds the key. "Not found" is said only when every node was heard. */
async function findValue(cluster: WatchedCluster, query: KeyQuery, maxBytes: number) {
  const key = keyOf(query);
  requireDatabase(cluster, query.db);
  const readOn = async (first: WatchedNode) => {
    const { node, result } = await followRedirects(cluster, first, ({ cache }) =>
      cache.readValue(key, { db: query.db, maxBytes }),
    );
    return result ? [{ node: node.id, stored: result }] : [];
  };
  const answers = await Promise.allSettled(nodesOf(cluster, key, query.node).map(readOn));
  const holders = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
  if (holders[0]) return { key, ...holders[0], nodes: holders.map(({ node }) => node) };
  const failure = answers.find((answer) => answer.status === 'rejected');
  throw failure?.reason ?? noSuchKey();
}

export async function readKey(cluster: WatchedCluster, query: KeyQuery): Promise<KeyDetail> {
  const { key, node, nodes, stored } = await findValue(cluster, query, PREVIEW_BYTES);
  const { type, bytes, ttlSec, idleSec, slab, flags, version } = stored;
  const [id, name] = [key.toString('base64url'), keyNameOf(key)];
  return { id, name, node, nodes, type, bytes, ttlSec, idleSec, slab, flags, version, value: presentValue(stored) };
}

export async function readRawValue(cluster: WatchedCluster, query: KeyQuery): Promise<{ name: string; data: Buffer }> {
  const { key, stored } = await findValue(cluster, query, DOWNLOAD_BYTES);
  if (stored.type !== 'string')
    throw new Fault('unsupported', `A ${stored.type} has no single run of bytes to download.`);
  if (stored.truncated) {
    const sizes = `${formatBytes(stored.length)}; a download is at most ${formatBytes(DOWNLOAD_BYTES)}`;
    throw new Fault('too-large', `The value is ${sizes}.`);
  }
  return { name: keyNameOf(key), data: stored.data };
}
