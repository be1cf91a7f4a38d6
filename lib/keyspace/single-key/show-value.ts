import type { StoredValue } from '@/lib/engines/cache-node';
import type { ShownValue } from '@/lib/model/key-detail';
import { isSingleValue } from '@/lib/model/key-types';
import { COMPRESSIONS, IMAGES, isAmong, SCALARS } from '@/lib/model/layers';
import type { Decoded } from '@/lib/values/decode';
import { InnerValues } from '@/lib/values/inner-values';
import { openInside } from '@/lib/values/open-inside';
import { railsEntryOf } from '@/lib/values/rails';
import { isContainer } from '@/lib/values/shown';
import { MAX_HEX_BYTES, MAX_TEXT_CHARS, structureText, textOf } from '@/lib/values/text-of';
import { treeOf } from '@/lib/values/tree-of';

const MAX_EDITED_BYTES = 1024 * 1024;
/** Java clients store numbers in binary, and those bytes can pass for UTF-8. */
const ASCII_SCALAR = /^[-+.\de]* *$/i;

type Stored = Pick<StoredValue, 'type' | 'data' | 'truncated' | 'length'>;

function storedTextOf({ type, data, truncated }: Stored, { layers: [layer] }: Decoded): string | null {
  if (truncated || data.length > MAX_EDITED_BYTES || !isSingleValue(type)) return null;
  if (layer === 'text' || layer === 'json') return data.toString();
  return isAmong(SCALARS, layer) && ASCII_SCALAR.test(data.toString()) ? data.toString() : null;
}

const startOf = (bytes: Buffer) => bytes.toString('base64', 0, MAX_HEX_BYTES);

/** Everything that the viewer needs of a value, or of the string that `inside` leads to. */
export function showValue(stored: Stored, decoded: Decoded, inside?: string): ShownValue {
  if (inside !== undefined) {
    const { data, path, decoded: held } = openInside(decoded, inside);
    // Saved as the value, its text would replace all that is around it.
    return {
      ...showValue({ type: 'string', data, truncated: false, length: data.length }, held),
      storedText: null,
      path,
    };
  }
  const { layers, bytes, value, problem, truncated } = decoded;
  const last = layers.at(-1);
  const compressed = layers.some((layer) => isAmong(COMPRESSIONS, layer));
  const inner = new InnerValues(decoded);
  const tree = value && (isContainer(value) || inner.unwrap(value)) ? treeOf(value, inner) : null;
  return {
    layers,
    guessed: decoded.guessed,
    ...textOf(decoded),
    bytes: stored.length,
    decodedBytes: compressed && !truncated ? bytes.length : null,
    problem,
    storedText: storedTextOf(stored, decoded),
    tree,
    unwrapped: value && inner.any ? structureText(value, MAX_TEXT_CHARS, inner) : undefined,
    rails: railsEntryOf(decoded.entry ?? value),
    image: isAmong(IMAGES, last) && !truncated ? `data:image/${last};base64,${bytes.toString('base64')}` : null,
    hex: { stored: startOf(stored.data), decoded: compressed ? startOf(bytes) : null },
  };
}
