import { type KeyOutcome, movedFault, movedToOf } from '@/lib/engines/key-outcomes';
import type { Copied, KeyCopy, Restored } from '@/lib/engines/key-writer';
import { sentOnce, tooLargeToCopy } from '@/lib/engines/write-faults';
import { batchesOf } from '@/lib/model/batches';
import { MAX_REPLY_BYTES, type RedisConnection } from '../connection';
import { type Command, command, isError, numberOf, type Reply, textOf } from '../replies';
import { redirectOf, sendKeyed } from '../topology/redirects';
import { LOOKUPS, lookupCommand } from './keys';
import { writeFault } from './watched';

const BATCH_KEYS = 100;
const BATCH_BYTES = 4 * 2 ** 20;

function* batchesByBytes<T>(items: T[], bytesOf: (item: T) => number): Generator<T[]> {
  let [start, bytes] = [0, 0];
  for (const [at, item] of items.entries()) {
    bytes += bytesOf(item);
    if (bytes < BATCH_BYTES && at + 1 - start < BATCH_KEYS && at + 1 < items.length) continue;
    yield items.slice(start, at + 1);
    [start, bytes] = [at + 1, 0];
  }
}

function throwIfMoved(address: string, outcomes: KeyOutcome[]): void {
  const movedTo = outcomes.map(movedToOf).find(Boolean);
  if (movedTo) throw movedFault(address, movedTo, outcomes);
}

export async function copyKeys(
  connection: RedisConnection,
  keys: Buffer[],
  db: number,
  maxBytes: number,
): Promise<Copied[]> {
  const { address } = connection;
  const copied: Copied[] = keys.map(() => null);
  const outcomes: KeyOutcome[] = keys.map(() => null);
  function fail(at: number, error: Error, name: string): void {
    const movedTo = redirectOf(error, address);
    if (movedTo) outcomes[at] = { movedTo };
    copied[at] = { problem: writeFault(error, name, address).message };
  }

  const wanted: { at: number; key: Buffer; type: string; bytes: number }[] = [];
  for (const batch of batchesOf([...keys.entries()], BATCH_KEYS)) {
    const commands = batch.flatMap(([, key], nth): Command[] => [
      lookupCommand(LOOKUPS.type, key),
      { args: ['STRLEN', key], found: (reply, all) => reply !== 0 || LOOKUPS.type.found(all[nth * 3] ?? null) },
      lookupCommand(LOOKUPS.bytes, key),
    ]);
    const replies = await sendKeyed(connection, commands, { db });
    for (const [nth, [at, key]] of batch.entries()) {
      const [typeReply, length, memory] = replies.slice(nth * 3, nth * 3 + 3);
      const type = textOf(typeReply) ?? 'none';
      const bytes = numberOf(type === 'string' ? length : memory);
      if (isError(typeReply)) fail(at, typeReply, 'TYPE');
      else if (bytes !== null && bytes > maxBytes) copied[at] = tooLargeToCopy(maxBytes);
      else if (type !== 'none') wanted.push({ at, key, type, bytes: bytes ?? BATCH_BYTES });
    }
  }

  for (const batch of batchesByBytes(wanted, ({ bytes }) => bytes)) {
    const commands = batch.flatMap(({ key, type }): Command[] => [
      { args: [type === 'string' ? 'GET' : 'DUMP', key], found: (reply) => reply !== null },
      lookupCommand(LOOKUPS.ttl, key),
    ]);
    const replies = await sendKeyed(connection, commands, { db, maxReplyBytes: MAX_REPLY_BYTES + maxBytes });
    for (const [nth, { at, key, type }] of batch.entries()) {
      const [data, ttlMs] = replies.slice(nth * 2, nth * 2 + 2);
      if (isError(data)) fail(at, data, type === 'string' ? 'GET' : 'DUMP');
      else if (isError(ttlMs)) fail(at, ttlMs, 'PTTL');
      else if (Buffer.isBuffer(data) && ttlMs !== -2) {
        const expiresAt = ttlMs === -1 ? null : Date.now() + Number(ttlMs);
        copied[at] = data.length > maxBytes ? tooLargeToCopy(maxBytes) : { key, type, data, flags: null, expiresAt };
      }
    }
  }
  throwIfMoved(address, outcomes);
  return copied;
}

/** null for a copy that has expired. */
function restoreCommand({ key, type, data, expiresAt }: KeyCopy, overwrite: boolean): Command | null {
  const ttlMs = expiresAt === null ? 0 : Math.ceil(expiresAt - Date.now());
  if (expiresAt !== null && ttlMs <= 0) return null;
  if (type !== 'string') return command('RESTORE', key, ttlMs, data, ...(overwrite ? ['REPLACE'] : []));
  return command('SET', key, data, ...(ttlMs ? ['PX', ttlMs] : []), ...(overwrite ? [] : ['NX']));
}

function restoredOf(reply: Reply, name: string, address: string): Restored {
  if (!isError(reply)) return reply === null ? 'skipped' : 'written';
  if (reply.message.startsWith('BUSYKEY')) return 'skipped';
  if (!/DUMP payload|Bad data format/.test(reply.message)) return { problem: writeFault(reply, name, address).message };
  return { problem: 'This server cannot read the value: it is damaged, or comes from a newer Redis.' };
}

export async function restoreKeys(
  connection: RedisConnection,
  copies: KeyCopy[],
  db: number,
  overwrite: boolean,
): Promise<Restored[]> {
  const { address } = connection;
  const restored: Restored[] = [];
  const outcomes: KeyOutcome[] = [];
  for (const batch of batchesByBytes(copies, ({ data }) => data.length)) {
    const commands = batch.map((copy) => restoreCommand(copy, overwrite));
    const replies = await sentOnce(
      'import',
      sendKeyed(
        connection,
        commands.filter((sent) => sent !== null),
        { db },
      ),
    );
    for (const sent of commands) {
      const reply = sent && (replies.shift() ?? null);
      const movedTo = redirectOf(reply, address);
      const result = restoredOf(reply, sent?.args[0] ?? 'SET', address);
      restored.push(result);
      if (movedTo) outcomes.push({ movedTo });
      else outcomes.push(typeof result === 'string' ? result === 'written' : null);
    }
  }
  throwIfMoved(address, outcomes);
  return restored;
}
