import type { LayerName } from '@/lib/model/layers';
import { detect } from './detect';
import { type Decoded, LayerReader, leaf } from './layer-reader';
import { flaggedScalar } from './scalars';

export type { Decoded };

export interface DecodeOptions {
  /** memcached's flags; Redis has none. */
  flags?: number | null;
  /** The data is only the value's first part. */
  truncated?: boolean;
  /** The layers to read, outermost first, in place of detection. Detection goes on inside a last layer that wraps. */
  as?: readonly LayerName[];
}

/** Never throws: what cannot be decoded is `binary`, with the reason. */
export function decodeValue(data: Buffer, { flags, truncated = false, as = [] }: DecodeOptions = {}): Decoded {
  // ext-memcached leaves the upper 16 bits to the application.
  const clientFlags = (flags ?? 0) & 0xffff;
  const part = { bytes: data, truncated };
  const scalar = truncated || as.length > 0 ? null : flaggedScalar(data, clientFlags);
  return scalar ? leaf(scalar.name, part, scalar.value) : new LayerReader(clientFlags, detect).read(part, as);
}
