import { isUtf8 } from 'node:buffer';
import { type Budget, undecodable } from './budget';
import { ByteReader } from './byte-reader';
import type { Value } from './value';

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
const SPACE = new Set(Buffer.from(' \t\r\n'));
const WORD = new Set(Buffer.from('0123456789+-.Eaeflnrstu'));
const [QUOTE, BACKSLASH] = [0x22, 0x5c];
const BYTE_ORDER_MARK = '\xef\xbb\xbf';

/** A lone number, `true` or `null` is left as the text that it also is. */
export const startsJson = (start: string): boolean => /^(\xef\xbb\xbf)?\s*[[{"]/.test(start);

function next(reader: ByteReader): string {
  while (SPACE.has(reader.peek() ?? 0)) reader.at++;
  return String.fromCharCode(reader.peek() ?? 0);
}

function readString(reader: ByteReader): Value {
  if (next(reader) !== '"') reader.fail('Expected a string');
  const start = reader.at++;
  let escaped = false;
  for (let byte = reader.byte(); byte !== QUOTE; byte = reader.byte()) {
    if (byte < 32) reader.fail('A control character is in a string');
    if (byte !== BACKSLASH) continue;
    escaped = true;
    reader.byte();
  }
  if (!escaped) return { kind: 'string', bytes: reader.data.subarray(start + 1, reader.at - 1) };
  try {
    return { kind: 'string', bytes: Buffer.from(JSON.parse(reader.data.toString('utf8', start, reader.at)) as string) };
  } catch {
    return reader.fail('A bad escape is in the string that ends');
  }
}

function readMembers<Member>(reader: ByteReader, close: string, read: () => Member): Member[] {
  const members: Member[] = [];
  reader.at++;
  while (next(reader) !== close) {
    if (members.length > 0) reader.expect(',');
    members.push(read());
  }
  reader.at++;
  return members;
}

function readWord(reader: ByteReader): Value {
  const start = reader.at;
  while (WORD.has(reader.peek() ?? 0)) reader.at++;
  const text = reader.data.toString('latin1', start, reader.at);
  if (text === 'null') return { kind: 'null' };
  if (text === 'true' || text === 'false') return { kind: 'boolean', value: text === 'true' };
  return NUMBER.test(text) ? { kind: 'number', text } : reader.fail('Expected a value');
}

/** Unlike `JSON.parse`, it keeps every digit, the order of keys and keys that repeat. */
export function decodeJson(data: Buffer, budget: Budget): Value {
  if (!isUtf8(data)) throw undecodable('It is not UTF-8.');
  const reader = new ByteReader(data);
  if (data.toString('latin1', 0, 3) === BYTE_ORDER_MARK) reader.at = 3;
  const readEntry = (): [Value, Value] => {
    const key = readString(reader);
    next(reader);
    reader.expect(':');
    return [key, read()];
  };
  const read = (): Value =>
    budget.nested(() => {
      const first = next(reader);
      if (first === '[') return { kind: 'list', items: readMembers(reader, ']', read) };
      if (first === '{') return { kind: 'map', entries: readMembers(reader, '}', readEntry) };
      return first === '"' ? readString(reader) : readWord(reader);
    });
  const value = read();
  next(reader);
  reader.requireEnd();
  return value;
}
