import { Fault, isFault } from '@/lib/model/fault';
import type { KeyDetail, ValueQuery } from '@/lib/model/key-detail';
import { keyNameOf } from '@/lib/model/key-name';
import type { KeyQuery } from '@/lib/model/keys';
import { formatBytes } from '@/lib/model/units';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { decodeValue } from '@/lib/values/decode';
import { explainKey } from '../frameworks/explain-key';
import { followRedirects } from '../targeting/follow-redirects';
import { keyOf, nodesOf, requireDatabase } from '../targeting/targets';
import { noSuchKey } from './place-key';
import { showValue } from './show-value';

const PREVIEW_BYTES = 1024 * 1024;
const WHOLE_BYTES = 8 * 1024 * 1024;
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

/** A preview is enough for text, but a serialized value or an image cannot be read from its start alone. */
async function findDecoded(cluster: WatchedCluster, query: ValueQuery) {
  const read = async (maxBytes: number) => {
    const found = await findValue(cluster, query, maxBytes);
    const { data, flags, truncated } = found.stored;
    return { ...found, decoded: decodeValue(data, { flags, truncated, as: query.as && [query.as] }) };
  };
  const preview = await read(PREVIEW_BYTES);
  const { data, truncated, length } = preview.stored;
  const mayBeJson = /^\s*[[{]/.test(data.toString('latin1', 0, 64));
  const readable = !mayBeJson && preview.decoded.layers.join() === 'text' && preview.decoded.problem === null;
  return truncated && !readable && length !== null && length <= WHOLE_BYTES ? read(WHOLE_BYTES) : preview;
}

export async function readKey(cluster: WatchedCluster, query: ValueQuery): Promise<KeyDetail> {
  const { key, node, nodes, stored, decoded } = await findDecoded(cluster, query);
  const readOther = async (other: Buffer) => {
    if (other.equals(key)) return stored;
    try {
      return (await findValue(cluster, { id: other.toString('base64url'), db: query.db }, PREVIEW_BYTES)).stored;
    } catch (error) {
      if (isFault(error, 'not-found')) return null;
      throw error;
    }
  };
  const { meaning, whole } = await explainKey(cluster, key, decoded, readOther);
  const value = showValue(stored, whole ? { ...decoded, value: whole } : decoded);
  const { type, bytes, ttlSec, idleSec, slab, flags, version } = stored;
  const [id, name] = [key.toString('base64url'), keyNameOf(key)];
  return { id, name, node, nodes, type, bytes, ttlSec, idleSec, slab, flags, version, value, meaning };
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
