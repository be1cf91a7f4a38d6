import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import type { StoredValue } from '@/lib/engines/cache-node';
import type { KeyDetail } from '@/lib/model/keys';

const HEX_BYTES = 64 * 1024;

/** A stored value as text, or as hex when it is not UTF-8. */
export function presentValue({ data, length, truncated }: StoredValue): KeyDetail['value'] {
  // The decoder holds back a character that the cut left incomplete.
  const text = new StringDecoder().write(data);
  if (isUtf8(truncated ? data.subarray(0, Buffer.byteLength(text)) : data)) {
    return { layers: ['text'], text, truncated, bytes: length };
  }
  const hex = data.toString('hex', 0, HEX_BYTES);
  return { layers: ['binary'], text: hex, truncated: truncated || data.length > HEX_BYTES, bytes: length };
}
