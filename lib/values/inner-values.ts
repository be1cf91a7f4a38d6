import { COMPRESSIONS, isAmong, type LayerName } from '@/lib/model/layers';
import { MAX_DECODE_MS, workedMs } from './budget';
import { FRAMINGS } from './compression/framings';
import { detect } from './detect';
import { type Decoded, LayerReader, MAX_INFLATED_BYTES, MAX_WRAPPINGS } from './layer-reader';
import { startsRails } from './rails';
import { isContainer, sizeOf } from './shown';
import { DECODERS } from './structures';
import type { Value } from './value';

const START_BYTES = 256;
const MIN_BYTES = 3;
const BASE64_START = /^[A-Za-z\d+/]{4}[\w+/-]{2,}={0,2}$/;
/** The structures that ordinary strings do not fit by chance. */
const UNMISTAKABLE = ['json', 'php-serialize', 'php-session', 'igbinary', 'pickle', 'marshal', 'java'] as const;

/** What a string holds, and the layers between the two. */
interface Unwrapped {
  layers: LayerName[];
  value: Value;
}

function signedLayerOf(bytes: Buffer): LayerName | undefined {
  if (startsRails(bytes)) return 'rails';
  const start = bytes.toString('latin1', 0, START_BYTES);
  return (
    UNMISTAKABLE.find((name) => DECODERS[name].starts(start, { bytes, truncated: false })) ??
    FRAMINGS.find(({ proof, fits }) => proof === 'signature' && fits(bytes))?.name
  );
}

/** By the first bytes alone, as this is asked of every string in a tree. */
function likelyLayersOf(bytes: Buffer): LayerName[] | null {
  if (bytes.length < MIN_BYTES) return null;
  const start = bytes.toString('latin1', 0, START_BYTES);
  const encoded = BASE64_START.test(start) && signedLayerOf(Buffer.from(start, 'base64'));
  if (encoded) return ['base64', encoded];
  const layer = signedLayerOf(bytes);
  return layer ? [layer] : null;
}

const isCompressed = ({ layers }: Decoded) => layers.some((layer) => isAmong(COMPRESSIONS, layer));

/** Reads the strings of one value as values of their own. All of them share one set of caps. */
export class InnerValues {
  private readonly reader = new LayerReader(0, detect);
  /** Half of the tree's time, so that the tree itself is still built. */
  private readonly deadline = workedMs() + MAX_DECODE_MS / 2;
  private readonly tried = new Map<Buffer, Unwrapped | null>();
  private room = MAX_INFLATED_BYTES;
  /** Whether any string was unwrapped. */
  any = false;

  constructor(outer: Decoded) {
    this.spend(outer);
  }

  /** A string that was asked for, whatever it holds. */
  open(bytes: Buffer, as?: LayerName): Decoded {
    const part = { bytes, truncated: false };
    if (as) return this.reader.read(part, [as]);
    const likely = likelyLayersOf(bytes);
    const decoded = likely?.[0] === 'base64' ? this.reader.read(part, likely) : null;
    return decoded && (decoded.value || isCompressed(decoded)) ? decoded : this.reader.read(part, []);
  }

  /** What a string holds beyond doubt: a structure, or compressed text. `level` counts the strings around it. */
  unwrap(value: Value, level = 0): Unwrapped | null {
    if (value.kind !== 'string' || level >= MAX_WRAPPINGS) return null;
    if (this.tried.has(value.bytes)) return this.known(value);
    const likely = likelyLayersOf(value.bytes);
    if (!likely || this.room < 0 || workedMs() > this.deadline) return null;
    const unwrapped = this.read(value.bytes, likely, level);
    this.tried.set(value.bytes, unwrapped);
    this.any ||= unwrapped !== null;
    return unwrapped;
  }

  /** What `unwrap` has already found. */
  known(value: Value): Unwrapped | null {
    return (value.kind === 'string' && this.tried.get(value.bytes)) || null;
  }

  private read(bytes: Buffer, likely: LayerName[], level: number): Unwrapped | null {
    const decoded = this.reader.read({ bytes, truncated: false }, likely);
    const { layers } = decoded;
    this.spend(decoded);
    if (this.room < 0 || decoded.problem || decoded.truncated || decoded.guessed) return null;
    if (!decoded.value && layers.at(-1) !== 'text') return null;
    const value = decoded.value ?? { kind: 'string', bytes: decoded.bytes };
    if (isContainer(value)) return sizeOf(value) > 0 || value.kind === 'object' ? { layers, value } : null;
    const deeper = this.unwrap(value, level + 1);
    if (deeper)
      return { layers: [...layers.filter((layer) => layer !== 'text'), ...deeper.layers], value: deeper.value };
    return isCompressed(decoded) ? { layers, value } : null;
  }

  private spend(decoded: Decoded): void {
    if (isCompressed(decoded)) this.room -= decoded.bytes.length + (decoded.truncated ? 1 : 0);
  }
}
