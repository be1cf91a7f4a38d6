import type { HeldKey } from '@/lib/engines/key-mover';
import { sentOnce, wholeCopy } from '@/lib/engines/write-faults';
import type { Reader } from '../reader';
import { type Command, command, isError } from '../replies';
import { copyKeys } from './copies';
import { writeFault } from './watched';

/** The key stays under WATCH, on a socket of its own, from before it is read until it is deleted. */
export async function holdKey(reader: Reader, key: Buffer, db: number, maxBytes: number): Promise<HeldKey | null> {
  const { sender, end } = await reader.borrow();
  async function ask(...commands: Command[]) {
    const replies = await sender.send(commands, { db });
    for (const [at, reply] of replies.entries()) {
      if (isError(reply)) throw writeFault(reply, commands[at]?.args[0] ?? 'EXEC', sender.address);
    }
    return replies.at(-1);
  }
  /** MULTI is answered first: behind a refused one, the key would be deleted unchecked. */
  async function deletion(last: 'EXEC' | 'DISCARD') {
    await ask(command('MULTI'));
    return ask(command('UNLINK', key), command(last));
  }
  let isClean = false;
  const release = () => end(isClean);
  async function remove() {
    const results = await sentOnce('deletion', deletion('EXEC'));
    isClean = true;
    return Array.isArray(results) && results[0] === 1;
  }
  try {
    // A rehearsal, so that a replica, an ACL or a lack of memory refuses before there is a copy.
    await deletion('DISCARD');
    await ask(command('WATCH', key));
    const copy = wholeCopy((await copyKeys(reader, [key], db, maxBytes))[0]);
    if (copy) return { copy, remove, release };
  } catch (error) {
    release();
    throw error;
  }
  release();
  return null;
}
