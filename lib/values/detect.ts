import { isFault } from '@/lib/model/fault';
import { isAmong, type LayerName, STRUCTURES } from '@/lib/model/layers';
import { FRAMINGS, type Framing } from './compression/framings';
import type { Part } from './compression/output';
import { imageOf } from './images';
import { type Decoded, type LayerReader, leaf, MAX_INFLATED_BYTES, needsWhole, reasonOf } from './layer-reader';
import { startsRails } from './rails';
import { DECODERS } from './structures';
import { controlShare, isPlainText, isText } from './utf8';

const START_BYTES = 256;
const MAX_CONTROL_SHARE = 0.2;
const MIN_GUESSED_TEXT = 6;
const MIN_GUESSED_BINARY = 24;
const PYTHON_TEXT = 16;

/** How strongly a format was expected: by its first bytes, by the flags, or by both. */
const [UNLIKELY, FLAGGED, SIGNED, BOTH] = [0, 1, 2, 3];

interface Candidate {
  name: LayerName;
  likelihood: number;
  /** Null when it parses, but may well do so by chance. */
  read(): Decoded | null;
}

/** ext-memcached's compression bit, 16, with the bit that names the compressor. */
const COMPRESSION_FLAGS: Partial<Record<LayerName, number>> = { zlib: 48, fastlz: 80, zstd: 144 };

/** Without a signature or a length to check, what comes out has to make sense. */
function makesSense(decoded: Decoded, input: Part, plain: boolean): boolean {
  const last = decoded.layers.at(-1);
  if (decoded.value) return !plain || isAmong(STRUCTURES, last);
  if (plain) return false;
  if (last === 'text' && isPlainText(decoded) && !decoded.truncated) return decoded.bytes.length >= MIN_GUESSED_TEXT;
  if (last !== 'text' && last !== 'binary') return true;
  const stored = Math.min(input.bytes.length, MAX_INFLATED_BYTES / 4);
  return stored >= MIN_GUESSED_BINARY && decoded.bytes.length > stored * (last === 'text' ? 1 : 2);
}

function compression(framing: Framing, part: Part, reader: LayerReader, plain: boolean): Candidate {
  const { name, proof } = framing;
  const flagged = proof === 'length' && (reader.flags & 0xfff0) === COMPRESSION_FLAGS[name];
  return {
    name,
    likelihood: flagged ? BOTH : proof === 'signature' && !plain ? SIGNED : UNLIKELY,
    read: () => {
      const decoded = reader.inflated(framing, part);
      // A cut leaves the length unchecked.
      const proven = flagged || (proof === 'signature' && !plain) || (proof === 'length' && !part.truncated);
      return proven || makesSense(decoded, part, plain) ? decoded : null;
    },
  };
}

function* candidates(part: Part, reader: LayerReader): Generator<Candidate> {
  const { bytes } = part;
  const plain = isPlainText(part);
  const framings = FRAMINGS.filter(({ fits }) => fits(bytes));
  for (const framing of framings) if (framing.proof !== 'content') yield compression(framing, part, reader, plain);
  if (startsRails(bytes)) yield { name: 'rails', likelihood: SIGNED, read: () => reader.layer('rails', part) };

  const start = bytes.toString('latin1', 0, START_BYTES);
  for (const name of STRUCTURES) {
    const { starts, flagged, convincing } = DECODERS[name];
    const [signed, marked] = [starts(start), flagged(reader.flags)];
    if (!signed && !marked) continue;
    // Plenty of text opens with a bracket, and plenty of bytes as msgpack does.
    const weak = name === 'json' || convincing !== undefined;
    yield {
      name,
      likelihood: (marked ? FLAGGED : UNLIKELY) + (signed && (marked || !weak) ? SIGNED : UNLIKELY),
      read: () => {
        const decoded = reader.layer(name, part);
        return marked || !convincing || (decoded.value && convincing(decoded.value)) ? decoded : null;
      },
    };
  }

  for (const framing of framings) {
    if (framing.proof === 'content' && !(plain && framing.name === 'brotli'))
      yield compression(framing, part, reader, plain);
  }
}

/** Finds the outermost layer of `part`, and through `reader` those inside it. */
export function detect(part: Part, reader: LayerReader): Decoded {
  const image = imageOf(part.bytes);
  if (image && !isPlainText(part)) return leaf(image, part);

  let likeliest: { likelihood: number; reason: string | null } = { likelihood: UNLIKELY, reason: null };
  for (const { name, likelihood, read } of candidates(part, reader)) {
    try {
      const decoded = read();
      if (decoded) return decoded;
    } catch (error) {
      const structure = isAmong(STRUCTURES, name);
      // What ran into a cap was valid as far as it went.
      const weight = structure && isFault(error, 'too-large') ? Math.max(likelihood, SIGNED) : likelihood;
      const reason = structure && part.truncated ? needsWhole(name) : reasonOf(name, error);
      if (weight > likeliest.likelihood) likeliest = { likelihood: weight, reason };
    }
  }

  const { likelihood, reason } = likeliest;
  const damaged = likelihood === BOTH && !part.truncated;
  const allowed = likelihood >= SIGNED && !part.truncated ? 0 : MAX_CONTROL_SHARE;
  if (!damaged && isText(part) && (reader.flags === PYTHON_TEXT || controlShare(part.bytes) <= allowed)) {
    return leaf('text', part, null, likelihood >= SIGNED ? reason : null);
  }
  return leaf('binary', part, null, reason ?? 'It is not text, and matches no known format.');
}
