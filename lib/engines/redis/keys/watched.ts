import { movedFault } from '@/lib/engines/key-outcomes';
import { keptChanging, sentOnce } from '@/lib/engines/write-faults';
import { Fault } from '@/lib/model/fault';
import type { RedisConnection, Sender } from '../connection';
import { type Command, command, faultOf, isError, type Reply, textOf } from '../replies';
import { redirectOf, sendKeyed } from '../topology/redirects';
import { LOOKUPS, lookupCommand } from './keys';

const ATTEMPTS = 10;

export interface WatchedKey {
  /** null for a missing key. */
  type: string | null;
  sender: Sender;
  /** Runs a read of the key. */
  read(...args: Command['args']): Promise<Reply>;
}

export function writeFault(error: Error, name: string, address: string): Fault {
  const movedTo = redirectOf(error, address);
  if (movedTo) return movedFault(address, movedTo);
  const is = (pattern: RegExp) => pattern.test(error.message);
  if (is(/^OOM/)) return new Fault('rejected', `${address} is out of memory, and could evict nothing to make room.`);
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
 * wrote nothing, so it is planned afresh.
 */
export async function changeWatched(
  connection: RedisConnection,
  key: Buffer,
  db: number,
  plan: (key: WatchedKey) => Promise<Command[]>,
): Promise<void> {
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
    try {
      const [, typeReply] = await ask(command('WATCH', key), lookupCommand(LOOKUPS.type, key));
      const type = textOf(typeReply) === 'none' ? null : textOf(typeReply);
      const read: WatchedKey['read'] = async (...args) => (await ask({ args, found: () => type !== null }))[0] ?? null;
      commands = [...(await plan({ type, sender, read })), command('EXEC')];
      // Answered first: behind a refused MULTI, the commands would run unchecked. ASKING holds for a whole transaction.
      await ask(...(isImporting ? [command('ASKING')] : []), command('MULTI'));
    } catch (error) {
      if (!connection.fault) await send([command('UNWATCH')]);
      throw error;
    }
    const results = checked(await sentOnce('change', send(commands)), commands, address).at(-1);
    if (!Array.isArray(results)) return false;
    checked(results, commands, address);
    return true;
  }
  for (let attempts = 0; attempts < ATTEMPTS; attempts++) {
    if (await connection.alone(db, attempt)) return;
  }
  throw keptChanging();
}
