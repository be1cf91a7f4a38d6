import type { Figure } from '@/lib/model/metrics';
import type { Reader } from '../reader';
import { type Command, command, numberOf } from '../replies';
import { sendKeyed } from '../topology/redirects';
import { readerOf } from './key-reads';
import type { Collection } from './members';
import { bytesOf, PageSize } from './page-size';

const SAMPLED_MEMBERS = 64;
const SAMPLED_BYTES = 64 * 1024;
const MAX_SAMPLED_PAGES = 20;

/** Redis's own sample of five misses a few large members among many. A thousand cost it some microseconds. */
export const usageCommand = (key: Buffer): Command => command('MEMORY', 'USAGE', key, 'SAMPLES', 1000);

/** A collection's members, and the bytes of an average one. null when the key has gone. */
export async function measure(
  reader: Reader,
  key: Buffer,
  db: number,
  collection: Collection,
): Promise<{ total: Figure; memberBytes: number } | null> {
  const read = readerOf(reader, key, db, 0);
  const sized = await read([collection.sizeCommand, key]);
  if (!sized) return null;
  const total = numberOf(sized[0]);
  const usage = numberOf((await sendKeyed(reader, [usageCommand(key)], { db }))[0]);
  if (usage !== null) return { total, memberBytes: usage / (total || 1) };

  // With MEMORY withheld, the first members stand for the rest.
  const size = new PageSize();
  let [members, bytes] = [0, 0];
  let from: string | null = collection.start;
  for (let pages = 0; from !== null && pages < MAX_SAMPLED_PAGES; pages++) {
    const count = size.next(await reader.room(), SAMPLED_MEMBERS);
    const replies = await read(collection.pageArgs(key, from, count));
    if (!replies) return null;
    const [reply = null] = replies;
    const page = collection.page(reply, from, count, reader.address);
    size.note(reply);
    members += page.members.length;
    bytes += bytesOf(reply);
    from = members < SAMPLED_MEMBERS && bytes < SAMPLED_BYTES ? page.next : null;
  }
  return { total, memberBytes: bytes / (members || 1) };
}
