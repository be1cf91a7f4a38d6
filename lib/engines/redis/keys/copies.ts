import type { KeySize } from '@/lib/engines/key-mover';
import { type KeyOutcome, movedFault, movedToOf, outcomesOf } from '@/lib/engines/key-outcomes';
import type { Copied, KeyCopy, Restored } from '@/lib/engines/key-writer';
import { sentOnce, tooLargeToCopy } from '@/lib/engines/write-faults';
import { isFault } from '@/lib/model/fault';
import { MAX_REPLY_BYTES, type RedisConnection } from '../connection';
import { noRoomFor } from '../headroom';
import { batchesWithin, type Reader } from '../reader';
import { type Command, command, isError, numberOf, type Reply, textOf } from '../replies';
import { redirectOf, sendKeyed } from '../topology/redirects';
import { readerOf } from './key-reads';
import { LOOKUP_BYTES, LOOKUPS, lookupCommand } from './keys';
import { measure, usageCommand } from './measure';
import { COLLECTIONS } from './members';
import { joinedPieces } from './string-pieces';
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

interface Wanted {
  at: number;
  key: Buffer;
  type: string;
  bytes: number;
}

/** With MEMORY withheld, a collection is bounded by its length. Infinity for a type that has none; 0 if it has gone. */
async function estimateBytes(reader: Reader, key: Buffer, type: string, db: number): Promise<number> {
  const collection = COLLECTIONS[type];
  if (!collection) return Infinity;
  const measured = await measure(reader, key, db, collection);
  return measured ? (measured.total ?? Infinity) * measured.memberBytes : 0;
}

export async function sizeKey(reader: Reader, key: Buffer, db: number): Promise<KeySize | null> {
  const read = readerOf(reader, key, db, 0);
  const type = textOf((await read(['TYPE', key]))?.[0]);
  if (type === null) return null;
  const [told] =
    (await (type === 'string' ? read(['STRLEN', key]) : sendKeyed(reader, [usageCommand(key)], { db }))) ?? [];
  const bytes = numberOf(told) ?? (await estimateBytes(reader, key, type, db));
  return { type, bytes: bytes === Infinity ? null : bytes };
}

export async function copyKeys(reader: Reader, keys: Buffer[], db: number, maxBytes: number): Promise<Copied[]> {
  const { address } = reader;
  const copied: Copied[] = keys.map(() => null);
  const outcomes: KeyOutcome[] = keys.map(() => null);
  function fail(at: number, error: Error, name: string): void {
    const movedTo = redirectOf(error, address);
    if (movedTo) outcomes[at] = { movedTo };
    copied[at] = { problem: writeFault(error, name, address).message };
  }

  /** What goes wrong with one key is its own problem; a lost connection fails the whole call. */
  const alone = <T>(at: number, work: Promise<T>) =>
    work.catch((error: unknown) => {
      if (!isFault(error, 'conflict', 'denied', 'unsupported', 'rejected')) throw error;
      outcomes[at] = outcomesOf(error)[0] ?? null;
      copied[at] = { problem: error.message };
      return null;
    });

  function keep({ at, key, type }: Wanted, ttlMs: Reply | undefined, data: Reply | undefined): void {
    if (isError(data)) fail(at, data, type === 'string' ? 'GET' : 'DUMP');
    else if (isError(ttlMs)) fail(at, ttlMs, 'PTTL');
    else if (Buffer.isBuffer(data) && ttlMs !== -2) {
      const expiresAt = ttlMs === -1 ? null : Date.now() + Number(ttlMs);
      copied[at] = data.length > maxBytes ? tooLargeToCopy(maxBytes) : { key, type, data, flags: null, expiresAt };
    }
  }

  const wanted: Wanted[] = [];
  const lookupBytes = (key: Buffer) => 3 * (key.length + LOOKUP_BYTES);
  for await (const batch of batchesWithin(reader, [...keys.entries()], ([, key]) => lookupBytes(key), BATCH_KEYS)) {
    const commands = batch.flatMap(([, key], nth): Command[] => [
      lookupCommand(LOOKUPS.type, key),
      { args: ['STRLEN', key], found: (reply, all) => reply !== 0 || LOOKUPS.type.found(all[nth * 3] ?? null) },
      usageCommand(key),
    ]);
    const replies = await sendKeyed(reader, commands, { db });
    for (const [nth, [at, key]] of batch.entries()) {
      const [typeReply, length, memory] = replies.slice(nth * 3, nth * 3 + 3);
      const type = textOf(typeReply) ?? 'none';
      if (isError(typeReply)) fail(at, typeReply, 'TYPE');
      else if (type === 'string' && isError(length)) fail(at, length, 'STRLEN');
      else if (type !== 'none') {
        const told = numberOf(type === 'string' ? length : memory);
        const bytes = told ?? (await alone(at, estimateBytes(reader, key, type, db)));
        if (bytes === Infinity) copied[at] = { problem: `Without MEMORY USAGE, the size of a ${type} is unknown.` };
        else if (bytes !== null && bytes > maxBytes) copied[at] = tooLargeToCopy(maxBytes);
        else if (bytes !== null) wanted.push({ at, key, type, bytes });
      }
    }
  }

  /** Whether the key was too large for one command, and has been dealt with. */
  async function settledApart(one: Wanted): Promise<boolean> {
    const { at, key, type, bytes } = one;
    if (bytes <= (await reader.room()).atOnceBytes) return false;
    if (type !== 'string') {
      const refusal = noRoomFor(`This ${type}`, bytes, await reader.room(true));
      if (refusal) copied[at] = { problem: refusal.message };
      return refusal !== null;
    }
    const data = await alone(at, joinedPieces(reader, { key, db, length: bytes, end: bytes }));
    const [ttlMs] = await sendKeyed(reader, [lookupCommand(LOOKUPS.ttl, key)], { db });
    if (ttlMs === -2) copied[at] = null;
    else if (data) keep(one, ttlMs, data);
    return true;
  }

  for await (const batch of batchesWithin(reader, wanted, ({ key, bytes }) => bytes + lookupBytes(key), BATCH_KEYS)) {
    if (batch.length === 1 && batch[0] && (await settledApart(batch[0]))) continue;
    const commands = batch.flatMap(({ key, type }): Command[] => [
      lookupCommand(LOOKUPS.ttl, key),
      { args: [type === 'string' ? 'GET' : 'DUMP', key], found: (reply) => reply !== null },
    ]);
    const replies = await sendKeyed(reader, commands, { db, maxReplyBytes: MAX_REPLY_BYTES + maxBytes });
    for (const [nth, one] of batch.entries()) keep(one, replies[nth * 2], replies[nth * 2 + 1]);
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
      'write',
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
