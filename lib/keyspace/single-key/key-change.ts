import type { KeyChange } from '@/lib/engines/key-writer';
import { Fault } from '@/lib/model/fault';
import type { KeyWrite } from '@/lib/model/key-write';

/** No server changes flags alone: the value has to be read and stored again. */
export type RequestedChange = KeyChange | { op: 'flags'; flags: number; ttlSec?: number };

const refusal = (message: string) => new Fault('bad-request', message);

/** Encoding would turn half of a surrogate pair into U+FFFD, which is not what was sent. */
export function requireWholeCharacters(text: string): void {
  if (/\p{Surrogate}/u.test(text)) throw refusal('The text holds half of a character. Send such bytes as base64.');
}

function dataOf({ text, base64 }: KeyWrite): Buffer | undefined {
  if (text === undefined) return base64 === undefined ? undefined : Buffer.from(base64, 'base64');
  if (base64 !== undefined) throw refusal('Give the value as either text or base64.');
  requireWholeCharacters(text);
  return Buffer.from(text);
}

/** What a request asks for. A field that its `op` would ignore is refused. */
export function changeOf(write: KeyWrite): RequestedChange {
  const { op = 'set', flags, ttlSec } = write;
  const refuseFields = (...fields: (keyof KeyWrite)[]) => {
    const given = fields.find((field) => write[field] !== undefined);
    if (given) throw refusal(`${op} takes no ${given}.`);
  };
  if (op === 'increment' || op === 'decrement') {
    refuseFields('text', 'base64', 'flags', 'ttlSec');
    const by = BigInt(write.by ?? 1);
    if (by >= 2n ** 64n) throw refusal('by does not fit in 64 bits.');
    return { op, by };
  }
  refuseFields('by');
  const data = dataOf(write);
  if (!data) {
    if (op !== 'set') throw refusal(`${op} needs text or base64.`);
    if (flags !== undefined) return { op: 'flags', flags, ttlSec };
    if (ttlSec !== undefined) return { op: 'expire', ttlSec };
    throw refusal('Nothing to change: give text, base64, ttlSec or flags.');
  }
  if (op === 'append' || op === 'prepend') {
    refuseFields('flags', 'ttlSec');
    return { op, data };
  }
  if (op === 'add') refuseFields('version');
  return { op, data, flags, ttlSec };
}
