import type { HeldKey, KeySize } from '@/lib/engines/key-mover';
import type { KeyCopy } from '@/lib/engines/key-writer';
import { alreadyThere, wholeCopy } from '@/lib/engines/write-faults';
import { Fault, isFault, problemOf } from '@/lib/model/fault';
import type { CopyKind, KeyDestination } from '@/lib/model/key-copy';
import { clippedNameOf } from '@/lib/model/key-name';
import type { Key, KeyQuery } from '@/lib/model/keys';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import type { Scans } from '../scanning/scans';
import { keyTarget } from '../targeting/audit-targets';
import { followRedirects } from '../targeting/follow-redirects';
import { databaseOf, keyOf, requireDatabase } from '../targeting/targets';
import { limitOf, requireCopyable, requireReplaceable, requireRoom } from './copy-limits';
import { requireWholeCharacters } from './key-change';
import { holderOf, homeOfNewName, noSuchKey } from './place-key';
import { afterWrite, writtenKey } from './write-key';

/** A name in a database of a node, and the key that has it, if any. */
interface Place {
  node: WatchedNode;
  key: Buffer;
  db: number | undefined;
  size: KeySize | null;
}

interface Work {
  cluster: WatchedCluster;
  scans: Scans;
  kind: CopyKind;
  source: Place & { size: KeySize };
  target: Place;
  overwrite: boolean;
  evict: boolean;
}

const nameOf = ({ to }: KeyDestination) => ('text' in to ? Buffer.from(to.text) : Buffer.from(to.base64, 'base64'));

async function placeOf(cluster: WatchedCluster, first: WatchedNode, key: Buffer, db?: number): Promise<Place> {
  const { node, result } = await followRedirects(cluster, first, async ({ cache }) =>
    cache.sizeKey ? cache.sizeKey(key, { db }) : (await cache.describeKeys([key], { db, facts: ['type', 'bytes'] }))[0],
  );
  return { node, key, db, size: result ?? null };
}

async function checkCopy({ source, target, evict }: Work): Promise<void> {
  requireCopyable(source.size);
  const longerName = Math.max(0, target.key.length - source.key.length);
  if (!evict) await requireRoom(target.node.cache, (source.size.bytes ?? 0) + longerName);
}

/** Whether the server did it by itself, in one step. */
async function relocate({ cluster, kind, source, target, overwrite }: Work): Promise<boolean> {
  const { node, key, db } = source;
  if (node !== target.node) return false;
  const outcome = await node.cache.relocateKey?.(key, { kind, db, to: target.key, toDb: target.db, overwrite });
  if (outcome !== 'skipped') return outcome === 'done';
  throw (await placeOf(cluster, node, key, db)).size && !overwrite ? alreadyThere() : noSuchKey();
}

async function store({ cluster, target, overwrite }: Work, copy: KeyCopy): Promise<WatchedNode> {
  const { node, result } = await followRedirects(cluster, target.node, ({ cache }) =>
    cache.restoreKeys([{ ...copy, key: target.key }], { db: target.db, overwrite }),
  ).catch((error: unknown) => {
    throw isFault(error) ? new Fault(error.code, `${error.message} The original is untouched.`) : error;
  });
  const [restored] = result;
  if (restored === 'written') return node;
  if (typeof restored === 'object') throw new Fault('rejected', `${restored.problem} The original is untouched.`);
  throw copy.expiresAt !== null && copy.expiresAt <= Date.now() ? noSuchKey() : alreadyThere();
}

/** Why the rename is not complete; null if it is. The copy is never taken back: it may be all that is left. */
async function removeOriginal({ cluster, scans, source: { node, key, db } }: Work, held: HeldKey) {
  try {
    if (await held.remove()) return null;
  } catch (error) {
    return `deleting the original failed, so both names may exist. ${problemOf(error).message}`;
  }
  return (await afterWrite({ cluster, scans, db }, node, key))
    ? 'the original changed meanwhile and was kept. The copy has the earlier value. Delete it, or rename again and overwrite it.'
    : 'the original expired, or was deleted or evicted, meanwhile. The copy has its last known value.';
}

/** Reads the value and stores it again. Only then is the original deleted, and only if it is still what was read. */
async function carry(work: Work): Promise<WatchedNode> {
  const { cluster, scans, kind, source, target } = work;
  const { cache } = source.node;
  const request = { db: source.db, maxBytes: limitOf(source.size.type) };
  if (kind === 'copy') {
    const copy = wholeCopy((await cache.copyKeys([source.key], request))[0]);
    if (!copy) throw noSuchKey();
    return store(work, copy);
  }
  await checkCopy(work);
  const held = await cache.holdKey(source.key, request);
  if (!held) throw noSuchKey();
  try {
    const node = await store(work, held.copy);
    const why = await removeOriginal(work, held);
    if (why === null) return node;
    await afterWrite({ cluster, scans, db: target.db }, node, target.key);
    throw new Fault('partly-done', `The key was copied to its new name on ${node.address}, but ${why}`);
  } finally {
    held.release();
  }
}

/** Renames or duplicates a key, with its expiry and flags, and gives the key of the new name. */
export async function copyKey(
  { cluster, scans, query, body }: { cluster: WatchedCluster; scans: Scans; query: KeyQuery; body: KeyDestination },
  kind: CopyKind,
): Promise<Key> {
  const { db = query.db, overwrite = false, evict = false } = body;
  const [key, name] = [keyOf(query), nameOf(body)];
  if ('text' in body.to) requireWholeCharacters(body.to.text);
  if (name.length === 0) throw new Fault('bad-request', 'The new name is empty.');
  requireDatabase(cluster, db);
  const holder = await holderOf(cluster, key, query);
  const source = holder && (await placeOf(cluster, holder.node, key, query.db));
  if (!source?.size) throw noSuchKey();
  const target = await placeOf(cluster, await homeOfNewName(cluster, name, { node: body.node, db }), name, db);
  if (target.node === source.node && name.equals(key) && databaseOf(cluster, db) === databaseOf(cluster, query.db)) {
    throw new Fault('bad-request', 'The key already has that name there. Give another name, database or node.');
  }
  if (target.size && !overwrite) throw alreadyThere();
  if (target.size) requireReplaceable(target.size);

  const work = { cluster, scans, kind, source: { ...source, size: source.size }, target, overwrite, evict };
  if (kind === 'copy') await checkCopy(work);
  const node = (await relocate(work)) ? target.node : await carry(work);
  if (kind === 'rename') scans.noteDeleted(cluster, source.node.id, source.db, [key]);
  return writtenKey({ cluster, scans, db }, node, name);
}

/** For the audit log. */
export function copyTarget({ query, body }: { query: KeyQuery; body: KeyDestination }): string {
  const to = keyTarget({ query: { name: clippedNameOf(nameOf(body)), node: body.node, db: body.db } });
  return `${keyTarget({ query })} to ${to}${body.overwrite ? ', overwriting' : ''}${body.evict ? ', evicting' : ''}`;
}
