import { Fault } from '@/lib/model/fault';
import { clippedNameOf } from '@/lib/model/key-name';
import { isSingleValue } from '@/lib/model/key-types';
import type { KeyWrite } from '@/lib/model/key-write';
import type { Key, KeyQuery } from '@/lib/model/keys';
import { formatBytes } from '@/lib/model/units';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import type { Scans } from '../scanning/scans';
import { keyTarget } from '../targeting/audit-targets';
import { followRedirects } from '../targeting/follow-redirects';
import { keyOf } from '../targeting/targets';
import { changeOf, type RequestedChange } from './key-change';
import { holderOf, homeOfNewKey, noSuchKey } from './place-key';

const REWRITE_BYTES = 16 * 1024 * 1024;
const NO_FACTS = { type: null, bytes: null, ttlSec: null, idleSec: null, slab: null };

const goneMeanwhile = () => new Fault('conflict', 'The key has expired or been deleted since it was read.');

async function apply(
  { cache }: WatchedNode,
  key: Buffer,
  change: RequestedChange,
  { db, version }: { db?: number; version?: string },
): Promise<void> {
  if (change.op !== 'flags') return cache.changeKey(key, change, { db, version });
  const stored = await cache.readValue(key, { db, maxBytes: REWRITE_BYTES });
  if (!stored) throw goneMeanwhile();
  if (stored.flags === null) throw new Fault('unsupported', 'Keys on this server have no flags.');
  const rewrite = 'Changing flags stores the value again';
  if (stored.truncated) throw new Fault('too-large', `${rewrite}, which is done up to ${formatBytes(REWRITE_BYTES)}.`);
  if (stored.version === null) {
    throw new Fault('unsupported', `${rewrite}, which could undo another write: this server keeps no versions (-C).`);
  }
  const request = { db, version: version ?? stored.version };
  return cache.changeKey(key, { ...change, op: 'replace', data: stored.data }, request);
}

/**
 * The key after a write, which kept scans learn too; null if it is gone. The write is done, so a lookup that fails
 * must not report it as failed: a script would send it again.
 */
export async function afterWrite(
  { cluster, scans, db }: { cluster: WatchedCluster; scans: Scans; db: number | undefined },
  node: WatchedNode,
  key: Buffer,
): Promise<Key | null> {
  node.shared.forget();
  const [facts] = await node.cache
    .describeKeys([key], { db, facts: ['type', 'bytes', 'ttl', 'idle'] })
    .catch(() => [{ ...NO_FACTS, fetched: null }]);
  if (!facts) {
    scans.noteDeleted(cluster, node.id, db, [key]);
    return null;
  }
  scans.noteWritten(cluster, node.id, db, key, facts);
  const { fetched: _, ...shown } = facts;
  return { ...identityOf(key, node), ...shown };
}

const identityOf = (key: Buffer, node: WatchedNode) => ({
  id: key.toString('base64url'),
  name: clippedNameOf(key),
  node: node.id,
});

/** The same, with nothing known of a key that has gone since. */
export const writtenKey = async (...[where, node, key]: Parameters<typeof afterWrite>): Promise<Key> =>
  (await afterWrite(where, node, key)) ?? { ...identityOf(key, node), ...NO_FACTS };

export async function writeKey(cluster: WatchedCluster, scans: Scans, query: KeyQuery, write: KeyWrite): Promise<Key> {
  const [key, change, { db }, { version }] = [keyOf(query), changeOf(write), query, write];
  const holder = await holderOf(cluster, key, query);
  if (!holder && version !== undefined) throw goneMeanwhile();
  if (!holder && change.op !== 'set' && change.op !== 'add') throw noSuchKey();
  if (holder && !isSingleValue(holder.type) && change.op !== 'expire') {
    throw new Fault('conflict', `The key is a ${holder.type}. Change its members, or delete it first.`);
  }
  const first = holder?.node ?? homeOfNewKey(cluster, key, query.node);
  const { node } = await followRedirects(cluster, first, (at) => apply(at, key, change, { db, version }));
  return writtenKey({ cluster, scans, db }, node, key);
}

/** For the audit log: what was done, never with which value. */
export function writeTarget({ query, body }: { query: KeyQuery; body: KeyWrite }): string {
  const { op = 'set', text, base64, ttlSec, flags } = body;
  const changesValue = op !== 'set' || text !== undefined || base64 !== undefined;
  const ttl = ttlSec !== undefined && (ttlSec > 0 ? `TTL ${ttlSec} s` : 'no expiry');
  return [keyTarget({ query }), changesValue && op, ttl, flags !== undefined && `flags ${flags}`]
    .filter(Boolean)
    .join(', ');
}
