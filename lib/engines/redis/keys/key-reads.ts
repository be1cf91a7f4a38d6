import { movedFault } from '@/lib/engines/key-outcomes';
import { Fault } from '@/lib/model/fault';
import { MAX_REPLY_BYTES, type Sender } from '../connection';
import { type Command, faultOf, isError, type Reply } from '../replies';
import { redirectOf, sendKeyed } from '../topology/redirects';
import { LOOKUPS, lookupCommand } from './keys';

/** Sends reads of one key; null when the key has gone. One with a long reply goes last, so that no poll waits for it. */
export type Read = (...reads: Command['args'][]) => Promise<Reply[] | null>;

export function readerOf(connection: Sender, key: Buffer, db: number, maxBytes: number): Read {
  // An empty reply does not tell a hit from a miss, so a TYPE at the head of the same pipeline does.
  const found = (_: Reply, [type = null]: Reply[]) => LOOKUPS.type.found(type);
  return async (...reads) => {
    const commands = [lookupCommand(LOOKUPS.type, key), ...reads.map((args) => ({ args, found }))];
    const replies = await sendKeyed(connection, commands, { db, maxReplyBytes: MAX_REPLY_BYTES + maxBytes });
    for (const [at, reply] of replies.entries()) {
      if (!isError(reply)) continue;
      const movedTo = redirectOf(reply, connection.address);
      if (movedTo) throw movedFault(connection.address, movedTo);
      if (reply.message.startsWith('WRONGTYPE')) throw new Fault('conflict', 'The key changed type as it was read.');
      throw faultOf(reply, commands[at]?.args[0] ?? 'TYPE', connection.address);
    }
    return found(null, replies) ? replies.slice(1) : null;
  };
}
