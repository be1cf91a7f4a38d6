import type { CacheNode } from '@/lib/engines/cache-node';
import { Fault, isFault } from '@/lib/model/fault';
import type { KeyDetail, ValueQuery } from '@/lib/model/key-detail';
import { clippedNameOf, keyNameOf, LONGEST_WHOLE_NAME } from '@/lib/model/key-name';
import { JSON_TYPE } from '@/lib/model/key-types';
import type { KeyQuery } from '@/lib/model/keys';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { decodeValue } from '@/lib/values/decode';
import { startsJson } from '@/lib/values/json';
import { openInside } from '@/lib/values/open-inside';
import { explainKey } from '../frameworks/explain-key';
import { followRedirects } from '../targeting/follow-redirects';
import { keyOf, nodesOf, requireDatabase } from '../targeting/targets';
import { countValue } from './count-value';
import { noSuchKey } from './place-key';
import { showValue } from './show-value';

const PREVIEW_BYTES = 1024 * 1024;
const WHOLE_BYTES = 8 * 1024 * 1024;

/** The value from the first node that holds the key. "Not found" is said only when every node was heard. */
async function findOnNodes<Stored>(
  cluster: WatchedCluster,
  query: KeyQuery,
  read: (cache: CacheNode, key: Buffer) => Promise<Stored | null>,
) {
  const key = keyOf(query);
  requireDatabase(cluster, query.db);
  const readOn = async (first: WatchedNode) => {
    const { node, result } = await followRedirects(cluster, first, ({ cache }) => read(cache, key));
    return result ? [{ node: node.id, stored: result }] : [];
  };
  const answers = await Promise.allSettled(nodesOf(cluster, key, query.node).map(readOn));
  const holders = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
  if (holders[0]) return { key, ...holders[0], nodes: holders.map(({ node }) => node) };
  const failure = answers.find((answer) => answer.status === 'rejected');
  throw failure?.reason ?? noSuchKey();
}

const findValue = (cluster: WatchedCluster, query: KeyQuery, maxBytes: number) =>
  findOnNodes(cluster, query, (cache, key) => cache.readValue(key, { db: query.db, maxBytes }));

/** A preview is enough for text, but a serialized value or an image cannot be read from its start alone. */
async function findDecoded(cluster: WatchedCluster, query: ValueQuery) {
  const read = async (maxBytes: number) => {
    const found = await findValue(cluster, query, maxBytes);
    const { data, flags, truncated } = found.stored;
    return { ...found, decoded: decodeValue(data, { flags, truncated, as: query.as && [query.as] }) };
  };
  const preview = await read(PREVIEW_BYTES);
  const { data, truncated, length } = preview.stored;
  const mayBeJson = startsJson(data.toString('latin1', 0, 64));
  const readable = !mayBeJson && preview.decoded.layers.join() === 'text' && preview.decoded.problem === null;
  return truncated && !readable && length !== null && length <= WHOLE_BYTES ? read(WHOLE_BYTES) : preview;
}

/** `shown` is the value with its parts joined, if its framework split it. */
async function findExplained(cluster: WatchedCluster, query: ValueQuery) {
  const found = await findDecoded(cluster, query);
  const { key, stored, decoded } = found;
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
  return { ...found, meaning, shown: whole ? { ...decoded, value: whole } : decoded };
}

export async function readKey(cluster: WatchedCluster, query: ValueQuery): Promise<KeyDetail> {
  const { key, node, nodes, stored, decoded, meaning, shown } = await findExplained(cluster, query);
  const value = showValue(stored, shown, query.inside);
  const { type, bytes, ttlSec, idleSec, slab, flags, version } = stored;
  const [id, name] = [key.toString('base64url'), clippedNameOf(key)];
  const wholeName = key.length > LONGEST_WHOLE_NAME ? keyNameOf(key) : undefined;
  const counts = await countValue({ cache: cluster.node(node).cache, key, db: query.db }, stored, decoded);
  // A bitmap has no format to miss. A string that looks like a damaged one of some format still says so.
  if (counts.hyperLogLog || (counts.bits && value.problem?.endsWith('no known format.'))) value.problem = null;
  const facts = { type, bytes, ttlSec, idleSec, slab, flags, version };
  return { id, name, wholeName, node, nodes, ...facts, value, notShown: stored.notShown, ...counts, meaning };
}

async function documentOf(cache: CacheNode, key: Buffer, db: number | undefined) {
  const [facts] = await cache.describeKeys([key], { db, facts: ['type'] });
  if (facts && facts.type !== JSON_TYPE) {
    throw new Fault('unsupported', 'The key is not a string, so it has no single run of bytes to download.');
  }
  const stored = await cache.readValue(key, { db, maxBytes: WHOLE_BYTES });
  if (stored?.truncated) throw new Fault('unsupported', stored.notShown ?? 'The key changed type as it was read.');
  return stored && { chunks: [stored.data] };
}

export async function readRawString(cluster: WatchedCluster, query: ValueQuery, inside: string) {
  const { key, shown } = await findExplained(cluster, query);
  return { name: `${clippedNameOf(key)}-string`, data: openInside(shown, inside).data };
}

/** The value is read from the server only as fast as its chunks are taken. */
export async function readRawValue(cluster: WatchedCluster, query: KeyQuery) {
  const { key, stored } = await findOnNodes<{ chunks: AsyncIterable<Buffer> | Buffer[] }>(
    cluster,
    query,
    (cache, key) =>
      cache.streamValue(key, { db: query.db }).catch((error: unknown) => {
        if (!isFault(error, 'conflict')) throw error;
        return documentOf(cache, key, query.db);
      }),
  );
  async function* chunks() {
    yield* stored.chunks;
  }
  return { name: clippedNameOf(key), chunks: chunks() };
}
