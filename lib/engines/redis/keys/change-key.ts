import type { KeyChange } from '@/lib/engines/key-writer';
import { alreadyThere, changedMeanwhile, checkTtl, missing } from '@/lib/engines/write-faults';
import { Fault } from '@/lib/model/fault';
import { JSON_TYPE } from '@/lib/model/key-types';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { MAX_REPLY_BYTES, type RedisConnection } from '../connection';
import { type Command, command } from '../replies';
import { documentCommands } from './json-document';
import { LOOKUPS, lookupCommand } from './keys';
import { readValue } from './value';
import { changeWatched, sendChange, type WatchedKey } from './watched';

const expiryArgs = (ttlSec = NEVER_EXPIRES) => (ttlSec === NEVER_EXPIRES ? [] : ['EX', ttlSec]);

const expiryCommand = (key: Buffer, ttlSec: number) =>
  ttlSec === NEVER_EXPIRES ? command('PERSIST', key) : command('EXPIRE', key, ttlSec);

async function commandOf(key: Buffer, change: KeyChange, { type, read }: WatchedKey): Promise<Command> {
  if (change.op === 'expire') return expiryCommand(key, change.ttlSec);
  if (type !== null && type !== 'string') {
    throw new Fault('conflict', `This key is a ${type}, not a string. Change its members, or delete it first.`);
  }
  switch (change.op) {
    case 'increment':
    case 'decrement':
      return command(change.op === 'increment' ? 'INCRBY' : 'DECRBY', key, String(change.by));
    case 'append':
      return command('APPEND', key, change.data);
    case 'prepend': {
      if (Number(await read('STRLEN', key)) > MAX_REPLY_BYTES / 2) {
        throw new Fault('too-large', 'Redis has no prepend, and this value is too large to read and write again.');
      }
      const old = await read('GET', key);
      if (!Buffer.isBuffer(old)) throw missing();
      return command('SET', key, Buffer.concat([change.data, old]), 'KEEPTTL');
    }
    default: {
      const keeps = type !== null && change.ttlSec === undefined;
      return command('SET', key, change.data, ...(keeps ? ['KEEPTTL'] : expiryArgs(change.ttlSec)));
    }
  }
}

export async function changeKey(
  connection: RedisConnection,
  key: Buffer,
  change: KeyChange,
  db: number,
  version?: string,
): Promise<void> {
  if ('ttlSec' in change) checkTtl(change.ttlSec);
  if ('flags' in change && change.flags) throw new Fault('bad-request', 'Redis keys have no flags.');
  if (change.op === 'add') {
    const add = command('SET', key, change.data, 'NX', ...expiryArgs(change.ttlSec));
    const [stored] = await sendChange(connection, [add], db);
    if (stored === null) throw alreadyThere();
    return;
  }
  // It needs no transaction, which a busy key would keep calling off.
  if (change.op === 'expire' && version === undefined) {
    const commands = [expiryCommand(key, change.ttlSec), lookupCommand(LOOKUPS.exists, key)];
    const [changed, exists] = await sendChange(connection, commands, db);
    if (changed === 0 && exists === 0) throw missing();
    return;
  }
  return changeWatched(connection, key, db, async (watched) => {
    if (watched.type === null && (version !== undefined || change.op !== 'set')) throw missing(version);
    const replacesDocument = watched.type === JSON_TYPE && (change.op === 'set' || change.op === 'replace');
    const planned = replacesDocument
      ? await documentCommands(key, change, watched)
      : [await commandOf(key, change, watched)];
    if (version === undefined) return planned;
    const current = await readValue(watched.sender, key, db, MAX_REPLY_BYTES);
    if (!current) throw missing(version);
    if (current.version !== version) throw changedMeanwhile();
    return planned;
  });
}
