import { Fault, isFault } from '@/lib/model/fault';
import type { MembersQuery, MemberWrite, MemberWritten } from '@/lib/model/key-write';
import { type KeyQuery, NEVER_EXPIRES } from '@/lib/model/keys';
import type { MemberPage } from '@/lib/model/members';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { Scans } from '../scanning/scans';
import { keyTarget } from '../targeting/audit-targets';
import { followRedirects } from '../targeting/follow-redirects';
import { keyOf } from '../targeting/targets';
import { decodeMembers } from './decode-members';
import { requireWholeCharacters } from './key-change';
import { holderOf, homeOfNewKey, noSuchKey } from './place-key';
import { afterWrite } from './write-key';

export async function readMembers(cluster: WatchedCluster, query: MembersQuery): Promise<MemberPage> {
  const [key, { db, cursor, limit }] = [keyOf(query), query];
  const holder = await holderOf(cluster, key, query);
  if (!holder) throw noSuchKey();
  const { result } = await followRedirects(cluster, holder.node, ({ cache }) =>
    cache.readMembers(key, { db, cursor, limit }),
  );
  if (!result) throw noSuchKey();
  return decodeMembers(result);
}

export async function writeMember(
  cluster: WatchedCluster,
  scans: Scans,
  query: KeyQuery,
  { newKey, ...change }: MemberWrite,
): Promise<MemberWritten> {
  const [key, { db }] = [keyOf(query), query];
  for (const bytes of [change.name, change.value, change.was]) {
    if (bytes && 'text' in bytes) requireWholeCharacters(bytes.text);
  }
  const create = change.create === true || newKey !== undefined;
  if (create && change.op !== 'add') throw new Fault('bad-request', 'Only add can create a key.');
  const holder = await holderOf(cluster, key, query);
  if (holder && newKey) throw new Fault('conflict', 'The key already exists.');
  if (!holder && !create) throw noSuchKey();
  const { node } = await followRedirects(cluster, holder?.node ?? homeOfNewKey(cluster, key, query.node), ({ cache }) =>
    cache.changeMember(key, { ...change, create }, { db }),
  );
  const ttlSec = newKey?.ttlSec ?? NEVER_EXPIRES;
  if (ttlSec !== NEVER_EXPIRES) {
    await node.cache.changeKey(key, { op: 'expire', ttlSec }, { db }).catch((error: unknown) => {
      throw isFault(error) ? new Fault(error.code, `The key was created, but has no TTL. ${error.message}`) : error;
    });
  }
  return { key: await afterWrite({ cluster, scans, db }, node, key) };
}

/** For the audit log. A member's name is left out, since in a set it is the value. */
export const memberTarget = ({ query, body }: { query: KeyQuery; body: MemberWrite }): string =>
  `${keyTarget({ query })}, ${body.op} a ${body.type} member`;
