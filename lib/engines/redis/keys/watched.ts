import { movedFault } from '@/lib/engines/key-outcomes';
import { keptChanging, sentOnce } from '@/lib/engines/write-faults';
import { Fault } from '@/lib/model/fault';
import type { RedisConnection, Sender } from '../connection';
import { type Command, command, faultOf, isError, type Reply, textOf } from '../replies';
import { redirectOf, sendKeyed } from '../topology/redirects';
import { LOOKUPS, lookupCommand } from './keys';

const ATTEMPTS = 10;
/** What a server that is out of memory still runs, though before Redis 7.2 not in a transaction. */
const NEEDS_NO_MEMORY = new Set(['HDEL', 'SREM', 'ZREM', 'XDEL', 'LREM', 'EXPIRE', 'PERSIST']);

export interface WatchedKey {
  /** null for a missing key. */
  type: string | null;
  /** The server is out of memory, so only one command that needs none can run, and nothing guards it. */
  isFull: boolean;
  sender: Sender;
  /** Runs a read of the key. */
  read(...args: Command['args']): Promise<Reply>;
}

const isOutOfMemory = (reply: Reply) => isError(reply) && reply.message.startsWith('OOM');
const outOfMemory = (address: string) =>
  new Fault('rejected', `${address} is out of memory, and could evict nothing to make room.`);

export function writeFault(error: Error, name: string, address: string): Fault {
  const movedTo = redirectOf(error, address);
  if (movedTo) return movedFault(address, movedTo);
  const is = (pattern: RegExp) => pattern.test(error.message);
  if (isOutOfMemory(error)) return outOfMemory(address);
  if (is(/not an integer/))
    return new Fault('rejected', 'The value or the amount is not a number: Redis counts in signed 64-bit integers.');
  if (is(/would overflow/)) return new Fault('rejected', 'The result would not fit in a signed 64-bit integer.');
  if (is(/not a valid float/)) return new Fault('bad-request', 'The score is not a number.');
  if (is(/exceeds maximum allowed size/))
    return new Fault('too-large', "The value would be larger than the server's limit (proto-max-bulk-len).");
  return faultOf(error, name, address);
}

/** Throws for the first command that failed. */
function checked(replies: Reply[], commands: Command[], address: string): Reply[] {
  for (const [at, reply] of replies.entries()) {
    if (isError(reply)) throw writeFault(reply, commands[at]?.args[0] ?? 'EXEC', address);
  }
  return replies;
}

export const sendChange = async (sender: Sender, commands: Command[], db: number): Promise<Reply[]> =>
  checked(await sentOnce('change', sendKeyed(sender, commands, { db })), commands, sender.address);

/**
 * Runs the commands that `plan` gives only if the key is still as `plan` saw it. A transaction that Redis called off
 * wrote nothing, so it is planned afresh. So is one that was refused for lack of memory, since removing things is how
 * a full server is mended. `whenCalledOff` may make the change another way: it says whether it did, or why it never can.
 */
export async function changeWatched(
  connection: RedisConnection,
  key: Buffer,
  db: number,
  plan: (key: WatchedKey) => Promise<Command[]>,
  whenCalledOff?: (key: WatchedKey, commands: Command[]) => Promise<boolean | Fault>,
): Promise<void> {
  let obstacle: Fault | undefined;
  let isFull = false;
  async function attempt({ address, send }: Sender): Promise<boolean> {
    let isImporting = false;
    const sender: Sender = {
      address,
      send(sent, options) {
        isImporting ||= sent[0]?.args[0] === 'ASKING';
        return send(sent, options);
      },
    };
    const ask = async (...sent: Command[]) => checked(await sendKeyed(sender, sent, { db }), sent, address);
    let commands: Command[];
    let watched: WatchedKey;
    try {
      const replies = await ask(...(isFull ? [] : [command('WATCH', key)]), lookupCommand(LOOKUPS.type, key));
      const type = textOf(replies.at(-1)) === 'none' ? null : textOf(replies.at(-1));
      const read: WatchedKey['read'] = async (...args) => (await ask({ args, found: () => type !== null }))[0] ?? null;
      watched = { type, isFull, sender, read };
      commands = await plan(watched);
      if (isFull) {
        if (!commands.every(({ args }) => NEEDS_NO_MEMORY.has(args[0]))) throw outOfMemory(address);
        await sendChange(sender, commands, db);
        return true;
      }
      // Answered first: behind a refused MULTI, the commands would run unchecked. ASKING holds for a whole transaction.
      await ask(...(isImporting ? [command('ASKING')] : []), command('MULTI'));
    } catch (error) {
      if (!connection.fault) await send([command('UNWATCH')]);
      throw error;
    }
    // Each command was counted as it was queued, yet none runs in a transaction that is called off.
    const nested = (reply: Reply) => ({ ops: reply === null ? -commands.length : 0, hits: 0, misses: 0 });
    const answers = await sentOnce('change', send([...commands, { args: ['EXEC'], nested }]));
    isFull = answers.some(
      (answer) => isOutOfMemory(answer) || (isError(answer) && /^EXECABORT .*: OOM/.test(answer.message)),
    );
    if (isFull) return false;
    const results = checked(answers, commands, address).at(-1);
    if (!Array.isArray(results)) {
      const outcome = obstacle ?? (await whenCalledOff?.(watched, commands));
      if (typeof outcome === 'object') obstacle = outcome;
      return outcome === true;
    }
    checked(results, commands, address);
    return true;
  }
  for (let attempts = 0; attempts < ATTEMPTS; attempts++) {
    if (await connection.alone(db, attempt)) return;
  }
  throw obstacle ?? keptChanging();
}
