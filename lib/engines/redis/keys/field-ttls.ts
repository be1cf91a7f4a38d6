import { isFault } from '@/lib/model/fault';
import type { Member } from '@/lib/model/members';
import { batchesWithin, type Reader } from '../reader';
import { command, numberOf } from '../replies';
import { readerOf } from './key-reads';
import { MAX_SPELLED_NAME_BYTES } from './member-cells';

const GONE = -2;

/** For a read that the answer can do without. */
export function unlessRefused(error: unknown): null {
  if (isFault(error, 'unsupported', 'denied')) return null;
  throw error;
}

/** Gives a hash's fields their `ttlSec`, where the server has such expiries and tells them. */
export async function addFieldTtls(reader: Reader, key: Buffer, db: number, members: Member[]): Promise<void> {
  const fields = members.filter(({ name }) => name.bytes <= MAX_SPELLED_NAME_BYTES);
  if (fields.length === 0) return;
  // Asked first, since an unknown command would count among the server's errors at every page.
  const [known] = await reader.send([command('COMMAND', 'INFO', 'HTTL')]);
  if (Array.isArray(known) && known[0] === null) return;
  const read = readerOf(reader, key, db, 0);
  for await (const batch of batchesWithin(reader, fields, ({ name }) => name.bytes, 200)) {
    const names = batch.map(({ name }) => Buffer.from(name.base64 ?? '', 'base64'));
    const ttls = (await read(['HTTL', key, 'FIELDS', names.length, ...names]).catch(unlessRefused))?.[0];
    if (!Array.isArray(ttls)) return;
    for (const [at, field] of batch.entries()) field.ttlSec = ttls[at] === GONE ? 0 : (numberOf(ttls[at]) ?? undefined);
  }
}
