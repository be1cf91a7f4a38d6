import type { StoredMember } from '@/lib/engines/key-writer';
import { Fault, isFault } from '@/lib/model/fault';
import { clippedNameOf } from '@/lib/model/key-name';
import type { MembersQuery, MemberWrite, MemberWritten } from '@/lib/model/key-write';
import { type KeyQuery, NEVER_EXPIRES } from '@/lib/model/keys';
import type { MemberDetail, MemberQuery } from '@/lib/model/member-detail';
import type { MemberPage } from '@/lib/model/members';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { decodeValue } from '@/lib/values/decode';
import { openInside } from '@/lib/values/open-inside';
import type { Scans } from '../scanning/scans';
import { keyTarget } from '../targeting/audit-targets';
import { followRedirects } from '../targeting/follow-redirects';
import { keyOf } from '../targeting/targets';
import { decodeMembers } from './decode-members';
import { requireWholeCharacters } from './key-change';
import { holderOf, homeOfNewKey, noSuchKey } from './place-key';
import { showValue } from './show-value';
import { afterWrite } from './write-key';

const MAX_DECODED_BYTES = 8 * 2 ** 20;

export async function readMembers(cluster: WatchedCluster, query: MembersQuery): Promise<MemberPage> {
  const [key, { db, cursor, limit, contains, order, from }] = [keyOf(query), query];
  const holder = await holderOf(cluster, key, query);
  if (!holder) throw noSuchKey();
  const { result } = await followRedirects(cluster, holder.node, ({ cache }) =>
    cache.readMembers(key, { db, cursor, limit, contains, order, from }),
  );
  if (!result) throw noSuchKey();
  return decodeMembers(result);
}

/** With `data` as the query chooses it. */
async function findMember(cluster: WatchedCluster, query: MemberQuery): Promise<StoredMember> {
  const [key, { db, ref, field }] = [keyOf(query), query];
  const holder = await holderOf(cluster, key, query);
  if (!holder) throw noSuchKey();
  const { result } = await followRedirects(cluster, holder.node, ({ cache }) => {
    if (!cache.readMember) throw new Fault('unsupported', 'Keys of this cache have no members.');
    return cache.readMember(key, { db, ref });
  });
  if (!result) throw new Fault('not-found', 'That member is no longer there.');
  const data = field === undefined ? result.data : result.fieldValues[field];
  if (!data) throw new Fault('not-found', `That member has no field ${field}.`);
  return { ...result, data };
}

function decodeMember(whole: Buffer, { as }: MemberQuery) {
  const data = whole.subarray(0, MAX_DECODED_BYTES);
  const truncated = data.length < whole.length;
  return { data, truncated, decoded: decodeValue(data, { truncated, as: as && [as] }) };
}

export async function readMember(cluster: WatchedCluster, query: MemberQuery): Promise<MemberDetail> {
  const { type, member, data } = await findMember(cluster, query);
  const { decoded, ...read } = decodeMember(data, query);
  return { type, member, value: showValue({ type: 'string', ...read, length: data.length }, decoded, query.inside) };
}

export async function readRawMember(cluster: WatchedCluster, query: MemberQuery) {
  const { type, member, data } = await findMember(cluster, query);
  // A set's member is its value, which does not belong in a header.
  const which = type === 'set' || type === 'zset' ? 'member' : member.name.text.slice(0, 60);
  const name = `${clippedNameOf(keyOf(query))}-${which}`;
  if (query.inside === undefined) return { name, data };
  return { name: `${name}-string`, data: openInside(decodeMember(data, query).decoded, query.inside).data };
}

export async function writeMember(
  cluster: WatchedCluster,
  scans: Scans,
  query: KeyQuery,
  { newKey, ref, ...change }: MemberWrite,
): Promise<MemberWritten> {
  const [key, { db }] = [keyOf(query), query];
  for (const bytes of [change.name, change.value, change.was]) {
    if (bytes && 'text' in bytes) requireWholeCharacters(bytes.text);
  }
  const create = change.create === true || newKey !== undefined;
  if (create && change.op !== 'add') throw new Fault('bad-request', 'Only add can create a key.');
  if (change.ttlSec !== undefined && change.op !== 'expire')
    throw new Fault('bad-request', 'Only expire takes a ttlSec.');
  if (ref !== undefined) {
    if (change.name) throw new Fault('bad-request', 'Give a name or a ref, not both.');
    change.name = { base64: (await findMember(cluster, { ...query, ref })).name.toString('base64') };
  }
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
