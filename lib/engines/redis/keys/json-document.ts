import { isUtf8 } from 'node:buffer';
import { Fault, isFault } from '@/lib/model/fault';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import type { Figure } from '@/lib/model/metrics';
import { formatBytes } from '@/lib/model/units';
import { noRoomFor } from '../headroom';
import type { Reader } from '../reader';
import { type Command, command, numberOf } from '../replies';
import { readerOf } from './key-reads';
import type { WatchedKey } from './watched';

/** The server writes a document's text in one go, and serves nobody meanwhile. */
const MAX_DOCUMENT_BYTES = 8 * 2 ** 20;
/** Every version takes this for the root, and answers with the document itself, where `$` gives a list of matches. */
const ROOT = '.';

/** The document's text, why it is not read, or null if it has gone. */
export async function readDocument(
  reader: Reader,
  key: Buffer,
  db: number,
  usage: Figure,
): Promise<Buffer | { why: string } | null> {
  const read = readerOf(reader, key, db, 0);
  try {
    const bytes = usage ?? numberOf((await read(['JSON.DEBUG', 'MEMORY', key]))?.[0]) ?? 0;
    if (bytes > MAX_DOCUMENT_BYTES) {
      const limit = formatBytes(MAX_DOCUMENT_BYTES);
      return { why: `This document takes ${formatBytes(bytes)}. Reading one of over ${limit} would stall the server.` };
    }
    const refusal = noRoomFor('This document', bytes, await reader.room(true));
    if (refusal) return { why: refusal.message };
    // Without NOESCAPE, RedisJSON 1 escapes each byte of a character as if it were a character. Later ones ignore it.
    const [text] = (await read(['JSON.GET', key, 'NOESCAPE', ROOT])) ?? [];
    return Buffer.isBuffer(text) ? text : null;
  } catch (error) {
    if (isFault(error, 'denied', 'unsupported')) return { why: error.message };
    throw error;
  }
}

function isJson(data: Buffer): boolean {
  try {
    JSON.parse(data.toString());
    return isUtf8(data);
  } catch {
    return false;
  }
}

/** The expiry is always set afresh, since RedisJSON 1 drops it when the root is replaced. */
export async function documentCommands(
  key: Buffer,
  { data, ttlSec }: { data: Buffer; ttlSec?: number },
  { read }: WatchedKey,
): Promise<Command[]> {
  if (!isJson(data)) {
    throw new Fault('bad-request', 'This key is a JSON document, and the new value is not JSON. Nothing was written.');
  }
  const ttlMs = ttlSec === undefined ? Number(await read('PTTL', key)) : ttlSec * 1000;
  const set = command('JSON.SET', key, ROOT, data);
  if (ttlSec === NEVER_EXPIRES) return [set, command('PERSIST', key)];
  return ttlMs < 0 ? [set] : [set, command('PEXPIRE', key, Math.max(1, ttlMs))];
}
