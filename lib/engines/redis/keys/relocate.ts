import { randomUUID } from 'node:crypto';
import type { Relocated, Relocation } from '@/lib/engines/key-mover';
import { sentOnce } from '@/lib/engines/write-faults';
import { isFault } from '@/lib/model/fault';
import type { RedisConnection } from '../connection';
import { type Command, command, isError, type Reply, textOf } from '../replies';
import { writeFault } from './watched';

type Wanted = Relocation & { db: number; toDb: number };

/** The names are in two slots or in one that is moving, or the type's module cannot copy it. */
const NEEDS_A_CLIENT = /^(CROSSSLOT|TRYAGAIN|MOVED|ASK) |not supported for this module key/;

function outcomeOf(reply: Reply, name: string, address: string): Relocated {
  if (!isError(reply)) return reply === 1 || textOf(reply) === 'OK' ? 'done' : 'skipped';
  if (reply.message.startsWith('ERR no such key')) return 'skipped';
  const fault = writeFault(reply, name, address);
  if (NEEDS_A_CLIENT.test(reply.message) || isFault(fault, 'unsupported')) return 'unable';
  throw fault;
}

const renameCommand = (key: Buffer, { to, overwrite }: Wanted) => command(overwrite ? 'RENAME' : 'RENAMENX', key, to);

/** null where it takes more than one. */
function singleCommandOf(key: Buffer, wanted: Wanted): Command | null {
  const { kind, to, db, toDb, overwrite } = wanted;
  if (kind === 'copy') {
    const inDatabase = toDb === db ? [] : ['DB', toDb];
    return { args: ['COPY', key, to, ...inDatabase, ...(overwrite ? ['REPLACE'] : [])], found: () => true };
  }
  if (toDb === db) return renameCommand(key, wanted);
  return key.equals(to) && !overwrite ? command('MOVE', key, toDb) : null;
}

/**
 * MOVE keeps the name, which may be taken in either database, so the key travels under one that nobody has. If it
 * cannot take its new name it travels back; if it did, those steps find nothing. No client sees any of this half done,
 * no step depends on the key's size, and with no WATCH a busy key cannot call it off.
 */
function renameAcrossDatabases(connection: RedisConnection, key: Buffer, wanted: Wanted): Promise<Relocated> {
  const { db, toDb } = wanted;
  // It starts as the key does, to stay within the user's ACL patterns.
  const passing = Buffer.concat([key, Buffer.from(`:${randomUUID()}`)]);
  const arrival = renameCommand(passing, wanted);
  const steps = [
    ...[command('RENAME', key, passing), command('MOVE', passing, toDb), command('SELECT', toDb), arrival],
    ...[command('MOVE', passing, db), command('SELECT', db), command('RENAMENX', passing, key)],
    command('EXEC'),
  ];
  return connection.alone(db, async ({ address, send }) => {
    // Answered first: behind a refused MULTI, the steps would run one by one.
    const [begun = null] = await send([command('MULTI')]);
    if (isError(begun)) return outcomeOf(begun, 'MULTI', address);
    const replies = await sentOnce('rename', send(steps));
    const results = replies.at(-1);
    if (Array.isArray(results)) return outcomeOf(results[steps.indexOf(arrival)] ?? null, 'RENAME', address);
    const refused = replies.findIndex(isError);
    return outcomeOf(replies[refused] ?? null, steps[refused]?.args[0] ?? 'EXEC', address);
  });
}

export async function relocateKey(connection: RedisConnection, key: Buffer, wanted: Wanted): Promise<Relocated> {
  const single = singleCommandOf(key, wanted);
  if (!single) return renameAcrossDatabases(connection, key, wanted);
  const [reply = null] = await sentOnce(wanted.kind, connection.send([single], { db: wanted.db }));
  return outcomeOf(reply, single.args[0], connection.address);
}
