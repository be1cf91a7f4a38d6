import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { changedMeanwhile, missing } from '@/lib/engines/write-faults';
import { Fault, isFault } from '@/lib/model/fault';
import type { Bytes, CollectionType, MemberChange } from '@/lib/model/members';
import type { RedisConnection } from '../connection';
import { type Command, command, numberOf, type Reply } from '../replies';
import { changeWatched, type WatchedKey } from './watched';

const StreamFields = z.record(z.string(), z.string());
const NAME_FORMS: Partial<Record<CollectionType, [RegExp, string]>> = {
  list: [/^\d{1,15}$/, "A list's member is named by its index, from 0."],
  stream: [/^\d+-\d+$/, "A stream entry's id looks like 1700000000000-0."],
};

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

/** The member's value; null if it is not there. */
async function lookUp(key: Buffer, type: CollectionType, name: Buffer, read: WatchedKey['read']): Promise<Reply> {
  const [form, advice = ''] = NAME_FORMS[type] ?? [];
  if (form && !form.test(name.toString())) throw new Fault('bad-request', advice);
  if (type === 'set') return (await read('SISMEMBER', key, name)) === 1 ? name : null;
  if (type !== 'stream') return read({ hash: 'HGET', list: 'LINDEX', zset: 'ZSCORE' }[type], key, name);
  const entries = await read('XRANGE', key, name, name);
  return Array.isArray(entries) ? (entries[0] ?? null) : null;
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

/** HSET takes a field's own expiry away. A server that lacks the command has no such expiries. */
async function expiryKeeper(key: Buffer, field: Buffer, { read }: WatchedKey): Promise<Command[]> {
  const reply = await read('HPEXPIRETIME', key, 'FIELDS', 1, field).catch((error: unknown) => {
    if (isFault(error, 'unsupported')) return null;
    throw error;
  });
  const expiresAt = (Array.isArray(reply) ? numberOf(reply[0]) : null) ?? -1;
  // The field has expired since it was looked up, which need not call the transaction off.
  if (expiresAt === -2) throw changedMeanwhile();
  return expiresAt < 0 ? [] : [command('HPEXPIREAT', key, expiresAt, 'FIELDS', 1, field)];
}

async function plan(key: Buffer, change: MemberChange, watched: WatchedKey): Promise<Command[]> {
  const { op, type } = change;
  if (watched.type === null && !(op === 'add' && change.create)) throw missing(change.was && 'was');
  if (watched.type !== null && watched.type !== type)
    throw new Fault('conflict', `This key is a ${watched.type}, not a ${type}.`);
  const value = () => bufferOf(change.value, 'value');
  if (op === 'add' && type === 'list') return [command('RPUSH', key, value())];
  if (op === 'add' && type === 'stream') {
    return [command('XADD', key, change.name ? bufferOf(change.name, 'name') : '*', ...fieldsOf(value()))];
  }

  const name = bufferOf(change.name, 'name');
  const current = await lookUp(key, type, name, watched.read);
  if (op === 'add' && current !== null) throw memberExists();
  if (op !== 'add') {
    if (current === null)
      throw new Fault(change.was ? 'conflict' : 'not-found', 'That member is no longer there. Nothing was written.');
    // A stream's entries never change.
    if (change.was && Buffer.isBuffer(current) && !current.equals(bufferOf(change.was, 'value')))
      throw changedMeanwhile();
  }
  if (op === 'remove') {
    const isByValue = type === 'list' && watched.isFull && Buffer.isBuffer(current);
    return isByValue ? removalByValue(key, name, current, watched) : removal(key, type, name);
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
  if ((await lookUp(key, type, value(), watched.read)) !== null) throw memberExists();
  // Adding first keeps a set of one from vanishing with its TTL.
  return [command('SADD', key, value()), ...removal(key, type, name)];
}

export const changeMember = (
  connection: RedisConnection,
  key: Buffer,
  change: MemberChange,
  db: number,
): Promise<void> => changeWatched(connection, key, db, (watched) => plan(key, change, watched));
