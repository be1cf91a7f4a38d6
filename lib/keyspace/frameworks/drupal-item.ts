import { createHash } from 'node:crypto';
import type { StoredValue } from '@/lib/engines/cache-node';
import { HASHED_LENGTH, urlencode } from '@/lib/model/drupal-key';
import { isFault } from '@/lib/model/fault';
import { countOf } from '@/lib/model/units';
import { Budget } from '@/lib/values/budget';
import { decodeValue } from '@/lib/values/decode';
import { decodePhpSerialize } from '@/lib/values/php/serialize';
import type { Value } from '@/lib/values/value';

export type ReadOther = (key: Buffer) => Promise<StoredValue | null>;

/** About 15 MB, in parts of 470,000 bytes. */
export const MAX_PARTS = 32;
const MAX_WHOLE_BYTES = MAX_PARTS * 470_000;

export const fieldOf = (value: Value | null | undefined, name: string): Value | undefined =>
  value?.kind === 'object' ? value.fields.find((field) => field.name === name)?.value : undefined;

export function stringsOf(value: Value | undefined): Buffer[] {
  const items =
    value?.kind === 'map' ? value.entries.map(([, item]) => item) : value?.kind === 'list' ? value.items : [];
  return items.flatMap((item) => (item.kind === 'string' ? [item.bytes] : []));
}

/** Where Drupal stores a cache id, with its default `key_hash_algorithm`. */
export function storageKeyOf(binPrefix: string, cid: Buffer): Buffer {
  const encoded = urlencode(cid.subarray(0, HASHED_LENGTH + 2));
  if (binPrefix.length + encoded.length <= 250) return Buffer.from(binPrefix + encoded);
  const hash = createHash('sha1').update(cid).digest('hex');
  return Buffer.from(`${binPrefix}${hash}-${encoded}`.slice(0, HASHED_LENGTH));
}

/** The cache ids of a split item's parts; null if the item is not split. */
export function partIdsOf(item: Value | null | undefined): Buffer[] | null {
  const data = fieldOf(item, 'data');
  return data?.kind === 'object' && data.type.endsWith('\\MultipartItem') ? stringsOf(fieldOf(data, 'cids')) : null;
}

/** The data of a split item, or why it cannot be had. */
export async function joinParts(
  binPrefix: string,
  cids: Buffer[],
  readOther: ReadOther,
): Promise<{ data: Value } | { problem: string }> {
  if (cids.length > MAX_PARTS) {
    return { problem: `It has ${countOf(cids.length, 'part')}, and at most ${MAX_PARTS} are joined.` };
  }
  const pieces: Buffer[] = [];
  let bytes = 0;
  try {
    for (const [at, cid] of cids.entries()) {
      const which = `Part ${at + 1} of ${cids.length}`;
      const stored = await readOther(storageKeyOf(binPrefix, cid));
      if (!stored) return { problem: `${which} is missing, so Drupal takes this item for a miss.` };
      const piece = stored.truncated
        ? undefined
        : fieldOf(decodeValue(stored.data, { flags: stored.flags }).value, 'data');
      if (piece?.kind !== 'string') return { problem: `${which} could not be decoded.` };
      bytes += piece.bytes.length;
      if (bytes > MAX_WHOLE_BYTES) return { problem: 'Its parts are too large to join.' };
      pieces.push(piece.bytes);
    }
    return { data: decodePhpSerialize(Buffer.concat(pieces), new Budget()) };
  } catch (error) {
    if (!isFault(error)) throw error;
    return { problem: `Its parts could not be joined. ${error.message}` };
  }
}
