import { Fault } from '@/lib/model/fault';

const MAX_KEY_BYTES = 250;
/** The limit of 250 applies to the encoded form. */
const MAX_BASE64_KEY_BYTES = 186;

export interface WireKey {
  bytes: Buffer;
  /** The key as one word of a command. */
  word: string;
  isBase64: boolean;
}

const PLAIN = /^[!-~\x80-\xff]+$/;
const isControlOrSpace = (byte: number) => byte <= 0x20 || byte === 0x7f;
const endsWord = (byte: number) => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0;

/** Either addresses exactly these bytes, or refuses them. */
export function wireKeyOf(bytes: Buffer): WireKey {
  if (bytes.length === 0 || bytes.length > MAX_KEY_BYTES) {
    throw new Fault(
      'bad-request',
      `A memcached key has 1 to ${MAX_KEY_BYTES} bytes, and this one has ${bytes.length}.`,
    );
  }
  const word = bytes.toString('latin1');
  if (PLAIN.test(word)) return { bytes, word, isBase64: false };
  if (bytes.length <= MAX_BASE64_KEY_BYTES) {
    return { bytes, word: bytes.toString('base64'), isBase64: true };
  }
  if (bytes.some(endsWord)) {
    throw new Fault(
      'bad-request',
      `memcached's text protocol cannot address a key of over ${MAX_BASE64_KEY_BYTES} bytes that holds a space, a line break or a zero byte.`,
    );
  }
  return { bytes, word, isBase64: false };
}

/** The key as a word of a classic command, which has no encoding; null if it cannot be one. */
export const plainWordOf = ({ bytes }: WireKey): string | null =>
  bytes.some(endsWord) ? null : bytes.toString('latin1');

/** For servers without meta commands. mcrouter hangs up on a control byte, so none is sent. */
export function classicWordOf({ bytes }: WireKey): string {
  if (!bytes.some(isControlOrSpace)) return bytes.toString('latin1');
  throw new Fault(
    'unsupported',
    'A key that holds a space or a control byte can be reached only on memcached 1.6.10 or later, with no proxy between.',
  );
}

export const metaWordsOf = (key: WireKey): string => (key.isBase64 ? `${key.word} b` : key.word);

export const deleteRequest = (key: WireKey): string => `md ${metaWordsOf(key)} O1\r\n`;

/** Newer servers overlook the `b` of `me` unless another word follows it. */
export const debugRequest = (key: WireKey): string => `me ${key.word}${key.isBase64 ? ' b x' : ''}\r\n`;
