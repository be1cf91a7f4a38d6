import { createHash } from 'node:crypto';
import type { KeyFacts, StoredValue } from '@/lib/engines/cache-node';
import { JSON_TYPE } from '@/lib/model/key-types';
import type { Sender } from '../connection';
import { type Reader, unbounded } from '../reader';
import { numberOf } from '../replies';
import { readDocument } from './json-document';
import { readerOf } from './key-reads';
import { describeKeys } from './keys';
import { measure } from './measure';
import { COLLECTIONS, type Collection, MemberPreview } from './members';
import { PageSize } from './page-size';
import { joinedPieces } from './string-pieces';

const MAX_PAGE_MEMBERS = 200;
const MAX_PAGES = 200;
/** Redis cannot send part of a member, so members that average more than this are not fetched at all. */
export const MAX_MEMBER_BYTES = 8 * 2 ** 20;

type Content = Pick<StoredValue, 'data' | 'length' | 'truncated' | 'notShown'>;

interface Wanted {
  key: Buffer;
  db: number;
  maxBytes: number;
}

async function readString(
  reader: Reader,
  { key, db, maxBytes }: Wanted,
  usage: number | null,
): Promise<Content | null> {
  const { atOnceBytes } = await reader.room();
  // What will be read in pieces anyway is only measured here.
  const asked = Math.min(maxBytes, usage ?? 0) > 2 * atOnceBytes ? 0 : Math.min(maxBytes, atOnceBytes);
  // An end of -1 would mean the whole string.
  const replies = await readerOf(reader, key, db, asked)(['STRLEN', key], ['GETRANGE', key, 0, Math.max(0, asked - 1)]);
  if (!replies) return null;
  const [lengthReply, start] = replies;
  const length = numberOf(lengthReply);
  const end = Math.min(length ?? 0, maxBytes);
  let data = Buffer.isBuffer(start) ? start.subarray(0, maxBytes) : Buffer.alloc(0);
  if (length !== null && data.length < end) data = await joinedPieces(reader, { key, db, length, end });
  return { data, length, truncated: data.length !== length };
}

async function readCollection(
  reader: Reader,
  { key, db, maxBytes }: Wanted,
  collection: Collection,
): Promise<Content | null> {
  const measured = await measure(reader, key, db, collection);
  if (!measured) return null;
  const { memberBytes } = measured;
  const preview = new MemberPreview(collection.brackets, maxBytes, collection === COLLECTIONS.list);
  const content = (truncated: boolean) => ({ data: preview.data(), length: null, truncated });
  if (memberBytes > Math.min(MAX_MEMBER_BYTES, (await reader.room()).wholeBytes)) return content(true);

  const read = readerOf(reader, key, db, maxBytes);
  const size = new PageSize(memberBytes);
  const most = Math.min(MAX_PAGE_MEMBERS, Math.ceil(maxBytes / memberBytes) || 1);
  let from = collection.start;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const count = size.next(await reader.room(), most);
    const replies = await read(collection.pageArgs(key, from, count));
    if (!replies) return null;
    size.note(replies[0]);
    const { members, next } = collection.page(replies[0] ?? null, from, count, reader.address);
    if (!members.every((member) => preview.add(member))) break;
    if (next === null) return content(false);
    from = next;
  }
  return content(true);
}

const notShown = (why: string): Content => ({ data: Buffer.alloc(0), length: null, truncated: true, notShown: why });

async function readContent(reader: Reader, wanted: Wanted, { type, bytes }: KeyFacts): Promise<Content | null> {
  if (type === 'string' || type === null) return readString(reader, wanted, bytes);
  const collection = COLLECTIONS[type];
  if (collection) return readCollection(reader, wanted, collection);
  if (type !== JSON_TYPE) return notShown(`The type ${type} belongs to a module, and only its own commands read it.`);
  const data = await readDocument(reader, wanted.key, wanted.db, bytes);
  return data && ('why' in data ? notShown(data.why) : { data, length: data.length, truncated: false });
}

export async function readValue(
  source: Reader | Sender,
  key: Buffer,
  db: number,
  maxBytes: number,
): Promise<StoredValue | null> {
  const reader = 'room' in source ? source : unbounded(source);
  // The facts come first, because reading the value resets the idle time.
  const [facts] = await describeKeys(reader, [key], db, ['type', 'bytes', 'ttl', 'idle']);
  if (!facts) return null;
  const content = await readContent(reader, { key, db, maxBytes }, facts);
  if (!content) return null;
  // Redis keeps no version. A digest stands in for one, but only a digest of the whole value can.
  const version = content.truncated ? null : createHash('sha256').update(content.data).digest('base64url');
  return { ...facts, ...content, flags: null, version };
}
