import { readFileSync, statSync } from 'node:fs';
import { Fault } from '@/lib/model/fault';

const MAX_BYTES = 1024 * 1024;

const reasons: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENAMETOOLONG: 'the name is too long',
};

/** Without a byte-order mark, UTF-16 shows by the zero half of its first ASCII character. */
function decode(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  const zeroAt = bytes.indexOf(0);
  if (mark !== 'fffe' && mark !== 'feff' && zeroAt < 0) return bytes.toString('utf8');
  const pairs = bytes.subarray(0, bytes.length - (bytes.length % 2));
  const bigEndian = mark === 'feff' || (mark !== 'fffe' && zeroAt % 2 === 0);
  return (bigEndian ? pairs.swap16() : pairs).toString('utf16le');
}

/** UTF-8 or UTF-16 text with `\n` line ends. Bytes that are neither become U+FFFD. `label` names it in errors. */
export function readTextFile(file: string, label = file): string {
  const refusal = (reason: string) => new Fault('bad-settings', `Cannot read ${label}: ${reason}`);
  let bytes: Buffer | undefined;
  try {
    if (statSync(file).size <= MAX_BYTES) bytes = readFileSync(file);
  } catch (error) {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    throw refusal(reasons[code] ?? code);
  }
  if (!bytes) throw refusal('it is larger than 1 MB');
  const text = decode(bytes);
  if (text.includes('\0')) throw refusal('it is not UTF-8 or UTF-16 text');
  return text.replace(/^\uFEFF+/, '').replace(/\r*\n|\r/g, '\n');
}
