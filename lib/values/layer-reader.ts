import { Fault, isFault } from '@/lib/model/fault';
import { COMPRESSIONS, isAmong, type LayerName, SCALARS, STRUCTURES, type StructureName } from '@/lib/model/layers';
import { formatBytes } from '@/lib/model/units';
import { fromBase64 } from './base64';
import { Budget, undecodable } from './budget';
import { FRAMINGS, type Framing } from './compression/framings';
import type { Part } from './compression/output';
import { imageOf } from './images';
import { openSymfony } from './php/symfony';
import { compressedEntry, type Envelope, openRails, startsRails } from './rails';
import { readScalar } from './scalars';
import { DECODERS } from './structures';
import { isText } from './utf8';
import type { Value } from './value';

export const MAX_INFLATED_BYTES = 8 * 2 ** 20;
export const MAX_WRAPPINGS = 4;

export interface Decoded {
  /** Outermost first; never empty. */
  layers: LayerName[];
  /** A layer was chosen only because the bytes fit it. */
  guessed?: boolean;
  /** The innermost bytes: what the last layer was read from. */
  bytes: Buffer;
  /** Null for text, images and binary. */
  value: Value | null;
  /** The Rails entry around the value, even where that is text or could not be decoded. */
  entry?: Value;
  /** `bytes` is only the first part. */
  truncated: boolean;
  /** Why decoding went no further. */
  problem: string | null;
}

export const leaf = (
  name: LayerName,
  part: Part,
  value: Value | null = null,
  problem: string | null = null,
): Decoded => ({
  layers: [name],
  ...part,
  value,
  problem,
});

export function reasonOf(name: LayerName, error: unknown): string {
  if (isFault(error, 'too-large')) return `Too large to decode as ${name}. ${error.message}`;
  return `Not valid ${name}. ${isFault(error) ? error.message : 'Its decoder failed.'}`;
}

/** Reads named layers of one value, within that value's caps. Where no layer is named, it asks `detect`. */
export class LayerReader {
  private readonly budget = new Budget();
  private wrappings = 0;
  private room = MAX_INFLATED_BYTES;

  constructor(
    readonly flags: number,
    private readonly detect: (part: Part, reader: LayerReader) => Decoded,
  ) {}

  /** Never throws: a layer that fails is `binary`, with the reason. */
  read(part: Part, [name, ...rest]: readonly LayerName[]): Decoded {
    if (name === undefined) return this.detect(part, this);
    try {
      return this.layer(name, part, rest);
    } catch (error) {
      const cut = part.truncated && isAmong(STRUCTURES, name);
      return leaf('binary', part, null, cut ? needsWhole(name) : reasonOf(name, error));
    }
  }

  layer(name: LayerName, part: Part, rest: readonly LayerName[] = []): Decoded {
    if (isAmong(COMPRESSIONS, name)) return this.compressed(name, part, rest);
    if (isAmong(STRUCTURES, name)) return this.structure(name, part);
    if (name === 'rails') return this.opened('rails', openRails(part.bytes), part.truncated, rest);
    if (name === 'symfony') return this.wrapped(name, () => this.symfony(part, rest));
    if (name === 'base64') return this.wrapped(name, () => this.read(fromBase64(part), rest));
    if (isAmong(SCALARS, name)) {
      const value = part.truncated ? null : readScalar(name, part.bytes, this.flags);
      if (!value) throw undecodable('It is neither digits nor a binary form of one.');
      return leaf(name, part, value);
    }
    if (name === 'text' && !isText(part)) throw undecodable('It is not UTF-8.');
    if (name !== 'text' && name !== 'binary' && imageOf(part.bytes) !== name)
      throw undecodable('Its signature is missing.');
    return leaf(name, part);
  }

  inflated({ name, inflate }: Framing, part: Part, rest: readonly LayerName[] = []): Decoded {
    return this.wrapped(name, () => {
      const inner = inflate(part, Math.max(this.room, 1));
      this.room -= inner.bytes.length;
      try {
        const decoded = this.read(inner, rest);
        if (!inner.truncated || part.truncated) return decoded;
        return {
          ...decoded,
          problem: `Inflating stopped at ${formatBytes(inner.bytes.length)}: only the first part is shown.`,
        };
      } finally {
        // Given back, as detection may drop this reading for another.
        this.room += inner.bytes.length;
      }
    });
  }

  private compressed(name: LayerName, part: Part, rest: readonly LayerName[]): Decoded {
    let failure: unknown;
    for (const framing of FRAMINGS) {
      if (framing.name !== name || !framing.fits(part.bytes)) continue;
      try {
        return this.inflated(framing, part, rest);
      } catch (error) {
        failure ??= error;
      }
    }
    throw failure ?? undecodable('It does not start as that format does.');
  }

  private structure(name: StructureName, part: Part): Decoded {
    if (part.truncated) throw undecodable('It ends early.');
    const value = DECODERS[name].decode(part.bytes, this.budget);
    if (name !== 'marshal') return leaf(name, part, value);
    // Dalli marshals the string that Rails 7 hands it.
    if (value.kind === 'string' && startsRails(value.bytes)) {
      const entry = this.wrapped(name, () => this.read({ bytes: value.bytes, truncated: false }, ['rails']));
      if (entry.layers[1] === 'rails') return entry;
    }
    const envelope = compressedEntry(value);
    return envelope ? this.opened(name, envelope, false, []) : leaf(name, part, value);
  }

  private opened(name: LayerName, envelope: Envelope, truncated: boolean, rest: readonly LayerName[]): Decoded {
    const layers = rest.length > 0 ? rest : envelope.layers;
    const inner = this.wrapped(name, () => this.read({ bytes: envelope.payload, truncated }, layers));
    const entry = envelope.around(inner.value ?? { kind: 'null' });
    return { ...inner, entry, value: inner.value && entry };
  }

  private symfony({ bytes, truncated }: Part, rest: readonly LayerName[]): Decoded {
    const { tags, payload, around } = openSymfony(bytes);
    const listed = tags.length > 0 ? this.beside(tags) : null;
    const inner = this.read({ bytes: payload, truncated }, rest);
    return { ...inner, value: inner.value && around(inner.value, listed ?? { kind: 'list', items: [] }) };
  }

  /** Reads what is kept beside the innermost bytes, and so never gives back the room that it takes. */
  private beside(bytes: Buffer): Value {
    const decoded = this.detect({ bytes, truncated: false }, this);
    if (!decoded.value) return { kind: 'string', bytes };
    this.room -= decoded.bytes.length;
    return decoded.value;
  }

  private wrapped(name: LayerName, read: () => Decoded): Decoded {
    if (this.wrappings >= MAX_WRAPPINGS) throw new Fault('too-large', `It is wrapped over ${MAX_WRAPPINGS} times.`);
    this.wrappings++;
    try {
      const inner = read();
      return { ...inner, layers: [name, ...inner.layers] };
    } finally {
      this.wrappings--;
    }
  }
}

export const needsWhole = (name: LayerName): string =>
  `Only the first part was read, and ${name} needs the whole value.`;
