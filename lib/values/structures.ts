import type { StructureName } from '@/lib/model/layers';
import { decodeBson, isBsonSized } from './bson';
import type { Budget } from './budget';
import { decodeCbor } from './cbor';
import type { Part } from './compression/output';
import { decodeJava } from './java/java';
import { decodeJson, startsJson } from './json';
import { decodeMarshal } from './marshal/marshal';
import { decodeMsgpack } from './msgpack';
import { decodeIgbinary } from './php/igbinary';
import { decodePhpSerialize } from './php/serialize';
import { decodePhpSession, startsPhpSession } from './php/session';
import { withSymfonyExpiry } from './php/symfony';
import { decodePickle } from './pickle/pickle';
import { decodeProtobuf, isLikelyMessage, startsProtobuf } from './protobuf';
import { isPlainText } from './utf8';
import type { Value } from './value';

export interface Structure {
  decode(data: Buffer, budget: Budget): Value;
  /** `start` is the first bytes of `part`, read as Latin-1. */
  starts(start: string, part: Part): boolean;
  /** Whether some client marks the format with these flags. */
  flagged(flags: number): boolean;
  /** For a format that chance bytes can satisfy: whether to believe an unflagged result. */
  convincing?(value: Value): boolean;
  /** A signature that such a format may do without, and that settles it. */
  signature?: string;
}

const phpType = (type: number) => (flags: number) => flags < 256 && (flags & 15) === type;
/** Most clients mark their language's own serializer with 1, and compression with 2 or 8. */
const native = (flags: number) => flags === 1 || flags === 3 || flags === 9;
const never = () => false;

/** Protocols 0 and 1 have no header, so only their usual openings count. */
const PICKLE_OPENINGS = [
  '\x80\x02',
  '\x80\x03',
  '\x80\x04',
  '\x80\x05',
  '(dp0\n',
  '(dp1\n',
  '(lp0\n',
  '(lp1\n',
  'ccopy_reg\n',
  '}q\0',
  '}q\x01',
  ']q\0',
  ']q\x01',
];

const MIN_MAP_TEXT = 6;
const MIN_LIST_TEXT = 10;

/** Chance bytes rarely make readable strings, and never many. */
function holdsText(root: Value): boolean {
  const pending = [root];
  let readable = 0;
  for (let at = 0; at < pending.length && at < 1000; at++) {
    const value = pending[at];
    if (value?.kind === 'string' && isPlainText({ bytes: value.bytes, truncated: false }))
      readable += value.bytes.length;
    if (value?.kind === 'string' && value.type === undefined && readable === 0 && value.bytes.length > 0) return false;
    if (value?.kind === 'list') pending.push(...value.items.slice(0, 100));
    if (value?.kind === 'map') pending.push(...value.entries.slice(0, 100).flat());
    if (value?.kind === 'object') return isPlainText({ bytes: Buffer.from(value.type), truncated: false });
  }
  const named = root.kind === 'map' && root.entries.every(([key]) => key.kind === 'string');
  return readable >= (named ? Math.min(MIN_MAP_TEXT, root.entries.length + 2) : MIN_LIST_TEXT);
}

const isMsgpackContainer = (byte: number) => (byte > 0x80 && byte < 0xa0) || (byte >= 0xdc && byte <= 0xdf);

export const DECODERS: Record<StructureName, Structure> = {
  json: { decode: decodeJson, starts: startsJson, flagged: phpType(6) },
  'php-serialize': {
    decode: (data, budget) => withSymfonyExpiry(decodePhpSerialize(data, budget)),
    starts: (start) => /^(N;|[bid]:[^;:]+;|[sSOCE]:\d+:"|a:\d+:\{)/.test(start),
    flagged: (flags) => phpType(4)(flags) || native(flags),
  },
  'php-session': {
    decode: decodePhpSession,
    starts: startsPhpSession,
    flagged: never,
  },
  igbinary: {
    decode: (data, budget) => withSymfonyExpiry(decodeIgbinary(data, budget)),
    starts: (start) => ['\0\0\0\x01', '\0\0\0\x02'].includes(start.slice(0, 4)) && start.length > 4,
    flagged: phpType(5),
  },
  msgpack: {
    decode: decodeMsgpack,
    starts: (start) => isMsgpackContainer(start.charCodeAt(0)),
    flagged: phpType(7),
    convincing: holdsText,
  },
  pickle: {
    // Flask-Caching writes `!` before a pickle, to tell it from an integer.
    decode: (data, budget) => decodePickle(data.subarray(data[0] === 0x21 ? 1 : 0), budget),
    starts: (start) => PICKLE_OPENINGS.some((opening) => start.startsWith(opening, start[0] === '!' ? 1 : 0)),
    flagged: (flags) => flags === 1 || flags === 9,
  },
  marshal: { decode: decodeMarshal, starts: (start) => start.startsWith('\x04\x08'), flagged: native },
  java: { decode: decodeJava, starts: (start) => start.startsWith('\xac\xed\0\x05'), flagged: native },
  bson: { decode: decodeBson, starts: (_, part) => isBsonSized(part), flagged: never },
  cbor: {
    decode: decodeCbor,
    // An array, a map, or a tag of those that wrap one.
    starts: (start) => /^[\x81-\x9b\x9f\xa1-\xbb\xbf\xd8\xd9]/.test(start),
    flagged: never,
    convincing: holdsText,
    signature: '\xd9\xd9\xf7',
  },
  protobuf: {
    decode: decodeProtobuf,
    starts: (_, part) => startsProtobuf(part),
    flagged: never,
    convincing: isLikelyMessage,
  },
};
