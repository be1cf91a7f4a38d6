import { isFault } from '@/lib/model/fault';
import { isAmong, type LayerName, STRUCTURES, type StructureName } from '@/lib/model/layers';
import { FRAMINGS, type Framing } from './compression/framings';
import type { Part } from './compression/output';
import { imageOf } from './images';
import { type Decoded, type LayerReader, leaf, MAX_INFLATED_BYTES, needsWhole, reasonOf } from './layer-reader';
import { startsSymfony } from './php/symfony';
import { startsRails } from './rails';
import { DECODERS } from './structures';
import { controlShare, isPlainText, isText } from './utf8';

const START_BYTES = 256;
const MAX_CONTROL_SHARE = 0.2;
const MIN_GUESSED_TEXT = 6;
const MIN_GUESSED_BINARY = 24;
/** What is enough when a length matches too, which a small number's bytes can do by chance. */
const MIN_MEASURED = { text: 3, binary: 64 };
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

function isMeasured(decoded: Decoded, input: Part): boolean {
  return !input.truncated && decoded.bytes.length >= MIN_MEASURED[isPlainText(decoded) ? 'text' : 'binary'];
}

const guess = (decoded: Decoded): Decoded => ({ ...decoded, guessed: true });

function compression(framing: Framing, part: Part, reader: LayerReader, plain: boolean): Candidate {
  const { name, proof } = framing;
  const flagged = proof !== 'signature' && (reader.flags & 0xfff0) === COMPRESSION_FLAGS[name];
  return {
    name,
    likelihood: flagged ? BOTH : proof === 'signature' && !plain ? SIGNED : UNLIKELY,
    read: () => {
      const decoded = reader.inflated(framing, part);
      // A cut leaves the length unchecked.
      const proven = flagged || (proof === 'signature' && !plain) || (proof === 'length' && !part.truncated);
      if (proven) return decoded;
      const measured = proof === 'bare-length' && !plain && isMeasured(decoded, part);
      return measured || makesSense(decoded, part, plain) ? guess(decoded) : null;
    },
  };
}

function* structure(name: StructureName, start: string, part: Part, reader: LayerReader): Generator<Candidate> {
  const { starts, flagged, convincing, signature } = DECODERS[name];
  const [signed, marked] = [starts(start, part), flagged(reader.flags)];
  if (!signed && !marked) return;
  const named = marked || (signature !== undefined && start.startsWith(signature));
  // Plenty of text opens with a bracket, and plenty of bytes as msgpack does.
  const weak = name === 'json' || convincing !== undefined;
  yield {
    name,
    likelihood: (marked ? FLAGGED : UNLIKELY) + (signed && (named || !weak) ? SIGNED : UNLIKELY),
    read: () => {
      const decoded = reader.layer(name, part);
      if (named || !convincing) return decoded;
      return decoded.value && convincing(decoded.value) ? guess(decoded) : null;
    },
  };
}

function* candidates(part: Part, reader: LayerReader): Generator<Candidate> {
  const { bytes } = part;
  const plain = isPlainText(part);
  const framings = FRAMINGS.filter(({ fits }) => fits(bytes));
  for (const framing of framings) if (framing.proof !== 'content') yield compression(framing, part, reader, plain);
  if (startsRails(bytes)) yield { name: 'rails', likelihood: SIGNED, read: () => reader.layer('rails', part) };
  if (startsSymfony(bytes)) yield { name: 'symfony', likelihood: SIGNED, read: () => reader.layer('symfony', part) };

  const start = bytes.toString('latin1', 0, START_BYTES);
  for (const name of STRUCTURES) if (name !== 'protobuf') yield* structure(name, start, part, reader);
  for (const framing of framings) {
    // Of these, only LZF can turn a value into plain text.
    if (framing.proof === 'content' && (!plain || framing.name === 'lzf'))
      yield compression(framing, part, reader, plain);
  }
  // Last, as it asks the least of the bytes.
  yield* structure('protobuf', start, part, reader);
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
