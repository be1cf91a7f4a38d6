import { createHash } from 'node:crypto';
import type { KeyFacts, StoredValue } from '@/lib/engines/cache-node';
import { movedFault } from '@/lib/engines/key-outcomes';
import { Fault } from '@/lib/model/fault';
import { MAX_REPLY_BYTES, type Sender } from '../connection';
import { type Command, faultOf, isError, numberOf, type Reply } from '../replies';
import { redirectOf, sendKeyed } from '../topology/redirects';
import { describeKeys, LOOKUPS, lookupCommand } from './keys';
import { COLLECTIONS, type Collection, MemberPreview } from './members';

const MAX_PAGE_MEMBERS = 200;
const MAX_PAGES = 200;
/** Redis cannot send part of a member, so members that average more than this are not fetched at all. */
export const MAX_MEMBER_BYTES = 8 * 2 ** 20;

type Content = Pick<StoredValue, 'data' | 'length' | 'truncated'>;
/** Sends reads of one key; null when the key has gone. */
type Read = (...reads: Command['args'][]) => Promise<Reply[] | null>;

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

async function readString(read: Read, key: Buffer, maxBytes: number): Promise<Content | null> {
  // An end of -1 would mean the whole string.
  const replies = await read(['STRLEN', key], ['GETRANGE', key, 0, Math.max(0, maxBytes - 1)]);
  if (!replies) return null;
  const [lengthReply, start] = replies;
  const data = Buffer.isBuffer(start) ? start.subarray(0, maxBytes) : Buffer.alloc(0);
  const length = numberOf(lengthReply);
  return { data, length, truncated: data.length !== length };
}

async function readCollection(
  read: Read,
  key: Buffer,
  {
    collection,
    facts,
    maxBytes,
    address,
  }: { collection: Collection; facts: KeyFacts; maxBytes: number; address: string },
): Promise<Content | null> {
  const sized = await read([collection.sizeCommand, key]);
  if (!sized) return null;
  const memberBytes = facts.bytes === null ? null : facts.bytes / (numberOf(sized[0]) || 1);
  const count = memberBytes === null ? 10 : Math.min(MAX_PAGE_MEMBERS, Math.ceil(maxBytes / memberBytes) || 1);
  const preview = new MemberPreview(collection.brackets, maxBytes, facts.type === 'list');
  const content = (truncated: boolean) => ({ data: preview.data(), length: null, truncated });
  if (memberBytes !== null && memberBytes > MAX_MEMBER_BYTES) return content(true);

  let from = collection.start;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const replies = await read(collection.pageArgs(key, from, count));
    if (!replies) return null;
    const { members, next } = collection.page(replies[0] ?? null, from, count, address);
    if (!members.every((member) => preview.add(member))) break;
    if (next === null) return content(false);
    from = next;
  }
  return content(true);
}

export async function readValue(
  connection: Sender,
  key: Buffer,
  db: number,
  maxBytes: number,
): Promise<StoredValue | null> {
  // The facts come first, because reading the value resets the idle time.
  const [facts] = await describeKeys(connection, [key], db, ['type', 'bytes', 'ttl', 'idle']);
  if (!facts) return null;
  const read = readerOf(connection, key, db, maxBytes);
  const collection = COLLECTIONS[facts.type ?? ''];
  // A module's type has no general way to be read.
  let content: Content | null = { data: Buffer.alloc(0), length: null, truncated: true };
  if (collection)
    content = await readCollection(read, key, { collection, facts, maxBytes, address: connection.address });
  else if (facts.type === 'string' || facts.type === null) content = await readString(read, key, maxBytes);
  if (!content) return null;
  // Redis keeps no version. A digest stands in for one, but only a digest of the whole value can.
  const version = content.truncated ? null : createHash('sha256').update(content.data).digest('base64url');
  return { ...facts, ...content, flags: null, version };
}
