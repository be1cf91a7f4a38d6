import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { changedMeanwhile, checkTtl, missing } from '@/lib/engines/write-faults';
import { Fault, isFault } from '@/lib/model/fault';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import type { Bytes, CollectionType, MemberChange } from '@/lib/model/members';
import type { RedisConnection } from '../connection';
import { type Command, command, numberOf } from '../replies';
import { changeGuarded, type Guard } from './guarded';
import { digestOf } from './member-cells';
import { shortScore } from './members';
import { lookedUp, lookupOf } from './one-member';
import { changeWatched, type WatchedKey } from './watched';

const StreamFields = z.record(z.string(), z.string());

const memberExists = () => new Fault('conflict', 'That member already exists. Nothing was written.');

function bufferOf(bytes: Bytes | undefined, what: string): Buffer {
  if (!bytes) throw new Fault('bad-request', `This change needs a ${what}.`);
  return 'text' in bytes ? Buffer.from(bytes.text) : Buffer.from(bytes.base64, 'base64');
}

function fieldsOf(json: Buffer): string[] {
  try {
    const parsed = JSON.parse(json.toString());
    StreamFields.parse(parsed);
    const fields = Object.entries<string>(parsed).flat();
    if (fields.length > 0) return fields;
  } catch {
    // Refused below, without quoting the value.
  }
  throw new Fault('bad-request', 'A stream entry is a JSON object of one or more strings, such as {"event":"login"}.');
}

/** The key as a plan sees it. What it reads is noted in `guards`, since the change rests on that. */
type Planning = WatchedKey & { guards: Guard[] };

/** With `anyValue`, the change rests only on whether the member is there. */
async function lookUp(key: Buffer, type: CollectionType, name: Buffer, { read, guards }: Planning, anyValue = false) {
  const args = lookupOf(key, type, name);
  const reply = await read(...args);
  // SISMEMBER answers 0 for no member.
  guards.push({ args, reply, anyValue: anyValue && type !== 'set' });
  return lookedUp(type, name, reply);
}

function isAsRead(current: Buffer, { type, was, wasDigest }: MemberChange): boolean {
  if (wasDigest !== undefined && digestOf(current) !== wasDigest) return false;
  if (!was) return true;
  return current.equals(type === 'zset' ? shortScore(bufferOf(was, 'value')) : bufferOf(was, 'value'));
}

function removal(key: Buffer, type: CollectionType, name: Buffer): Command[] {
  if (type !== 'list') return [command({ hash: 'HDEL', set: 'SREM', zset: 'ZREM', stream: 'XDEL' }[type], key, name)];
  // Redis removes from a list only by value, which other members may share.
  const mark = `cachescope:removed:${randomUUID()}`;
  return [command('LSET', key, name, mark), command('LREM', key, 1, mark)];
}

/** A full server refuses the mark, but can still remove the first or the last of the elements with a value. */
async function removalByValue(key: Buffer, index: Buffer, value: Buffer, { read }: WatchedKey): Promise<Command[]> {
  for (const end of [1, -1]) {
    if ((await read('LPOS', key, value, 'RANK', end)) === Number(String(index)))
      return [command('LREM', key, end, value)];
  }
  throw new Fault(
    'rejected',
    'The server is out of memory, and can then remove only the first or the last of equal elements. Nothing was written.',
  );
}

/** In Unix milliseconds, or -1 for never. null on a server whose fields cannot expire. */
async function expiryOf(key: Buffer, field: Buffer, { read, guards }: Planning): Promise<number | null> {
  const args: Command['args'] = ['HPEXPIRETIME', key, 'FIELDS', 1, field];
  const reply = await read(...args).catch((error: unknown) => {
    if (isFault(error, 'unsupported')) return null;
    throw error;
  });
  if (!Array.isArray(reply)) return null;
  guards.push({ args, reply });
  // The field has expired since it was looked up, which need not call the transaction off.
  if (reply[0] === -2) throw changedMeanwhile();
  return numberOf(reply[0]);
}

/** HSET takes a field's own expiry away. */
async function expiryKeeper(key: Buffer, field: Buffer, watched: Planning): Promise<Command[]> {
  const expiresAt = (await expiryOf(key, field, watched)) ?? NEVER_EXPIRES;
  return expiresAt < 0 ? [] : [command('HPEXPIREAT', key, expiresAt, 'FIELDS', 1, field)];
}

async function expiryChange(key: Buffer, field: Buffer, { type, ttlSec }: MemberChange, watched: Planning) {
  if (ttlSec === undefined) throw new Fault('bad-request', 'This change needs a ttlSec.');
  checkTtl(ttlSec);
  if (type !== 'hash' || (await expiryOf(key, field, watched)) === null)
    throw new Fault('unsupported', "Only a hash's field can have a TTL of its own, from Redis 7.4 and Valkey 9.");
  const which = ['FIELDS', 1, field];
  return [ttlSec === NEVER_EXPIRES ? command('HPERSIST', key, ...which) : command('HEXPIRE', key, ttlSec, ...which)];
}

async function plan(key: Buffer, change: MemberChange, watched: Planning): Promise<Command[]> {
  const { op, type } = change;
  const isCompared = change.was !== undefined || change.wasDigest !== undefined;
  if (watched.type === null && !(op === 'add' && change.create)) throw missing(isCompared ? 'was' : undefined);
  if (watched.type !== null && watched.type !== type)
    throw new Fault('conflict', `This key is a ${watched.type}, not a ${type}.`);
  const value = () => bufferOf(change.value, 'value');
  if (op === 'add' && type === 'list') return [command('RPUSH', key, value())];
  if (op === 'add' && type === 'stream') {
    return [command('XADD', key, change.name ? bufferOf(change.name, 'name') : '*', ...fieldsOf(value()))];
  }

  const name = bufferOf(change.name, 'name');
  const current = await lookUp(key, type, name, watched, !isCompared);
  if (op === 'add' && current !== null) throw memberExists();
  if (op !== 'add') {
    if (current === null)
      throw new Fault(isCompared ? 'conflict' : 'not-found', 'That member is no longer there. Nothing was written.');
    // A stream's entries never change.
    if (type !== 'stream' && !isAsRead(current.value ?? name, change)) throw changedMeanwhile();
  }
  if (op === 'expire') return expiryChange(key, name, change, watched);
  if (op === 'remove') {
    const element = type === 'list' && watched.isFull && current?.value;
    return element ? removalByValue(key, name, element, watched) : removal(key, type, name);
  }
  if (type === 'stream')
    throw new Fault('unsupported', "Redis cannot edit a stream's entry. Add a new one, and remove this one.");
  if (type === 'zset') return [command('ZADD', key, value(), name)];
  if (type === 'list') return [command('LSET', key, name, value())];
  if (type === 'hash') {
    return [command('HSET', key, name, value()), ...(op === 'edit' ? await expiryKeeper(key, name, watched) : [])];
  }
  if (op === 'add') return [command('SADD', key, name)];
  if (value().equals(name)) return [];
  if ((await lookUp(key, type, value(), watched)) !== null) throw memberExists();
  // Adding first keeps a set of one from vanishing with its TTL.
  return [command('SADD', key, value()), ...removal(key, type, name)];
}

/** Tries a transaction first. If any change to the key calls that off, a script that compares only the member takes over. */
export function changeMember(
  connection: RedisConnection,
  key: Buffer,
  change: MemberChange,
  db: number,
): Promise<void> {
  let guards: Guard[] = [];
  return changeWatched(
    connection,
    key,
    db,
    (watched) => {
      guards = [];
      return plan(key, change, { ...watched, guards });
    },
    ({ sender, type }, commands) => changeGuarded(sender, { key, db, type }, guards, commands),
  );
}
