import type { ListedKey } from '@/lib/engines/cache-node';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { badReply } from '../reply-faults';
import { MAX_LINE_BYTES } from '../reply-reader';

const LF = 0x0a;
const SPACE = 0x20;
const PERCENT = 0x25;
const MINUS = 0x2d;
const ZERO = 0x30;
const EQUALS = 0x3d;
const LETTER_Y = 0x79;

/** The first four bytes of a field as one number, so that telling fields apart needs no string. */
const tagAt = (bytes: Buffer, at: number): number =>
  (bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8) | ((bytes[at + 2] ?? 0) << 16) | ((bytes[at + 3] ?? 0) << 24);
const tagOf = (name: string) => tagAt(Buffer.from(name), 0);
const KEY = tagOf('key=');
const EXP = tagOf('exp=');
const CLS = tagOf('cls=');
const SIZE = tagOf('size');
const FETCH = tagOf('fetc');
const LA = tagOf('la=');
const THREE_BYTES = 0xffffff;

const hexDigits = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

/**
 * Reads the reply to `lru_crawler metadump`. Keys are decoded over the bytes that they came in, and one object serves
 * every visit, so a key costs no allocation.
 */
export class DumpParser {
  keys = 0;
  private partial: Buffer | null = null;
  private nowSec: number | null = null;
  private readonly key: ListedKey = {
    source: Buffer.alloc(0),
    start: 0,
    end: 0,
    type: 'string',
    bytes: null,
    ttlSec: null,
    idleSec: null,
    slab: null,
    fetched: null,
  };

  constructor(private readonly visit: (key: ListedKey) => void) {}

  /**
   * Visits the keys in a chunk, which it overwrites and does not keep. `nowSec` is the server's time. Returns the
   * line that ended the dump (`END`, `BUSY ...`, an error), or null while more is to come.
   */
  push(chunk: Buffer, nowSec: number | null): string | null {
    this.nowSec = nowSec;
    let start = 0;
    if (this.partial) {
      start = chunk.indexOf(LF) + 1 || chunk.length;
      const joined = Buffer.concat([this.partial, chunk.subarray(0, start)]);
      this.partial = null;
      const status = this.readLines(joined, 0);
      if (status !== null) return status;
    }
    return this.readLines(chunk, start);
  }

  private readLines(bytes: Buffer, start: number): string | null {
    const end = bytes.lastIndexOf(LF) + 1;
    let at = start;
    while (at < end) {
      if (tagAt(bytes, at) === KEY) {
        at = this.readFields(bytes, this.readName(bytes, at + 4));
        this.keys++;
        this.visit(this.key);
        continue;
      }
      const next = bytes.indexOf(LF, at) + 1;
      const status = bytes.toString('latin1', at, next).trimEnd();
      // From 1.6.43 a dump begins with OK.
      if (status !== 'OK') return status;
      at = next;
    }
    if (bytes.length - at > MAX_LINE_BYTES) throw badReply(`a line of more than ${MAX_LINE_BYTES} bytes`);
    if (at < bytes.length) this.partial = Buffer.from(bytes.subarray(at));
    return null;
  }

  /** Returns where the name ends. */
  private readName(bytes: Buffer, start: number): number {
    let at = start;
    let end = start;
    for (let byte = bytes[at] ?? LF; byte !== SPACE && byte !== LF; byte = bytes[++at] ?? LF) {
      if (byte === PERCENT) {
        byte = ((hexDigits[bytes[at + 1] ?? 0] ?? -1) << 4) | (hexDigits[bytes[at + 2] ?? 0] ?? -1);
        if (byte < 0) throw badReply('a key that is not properly encoded');
        at += 2;
      }
      bytes[end++] = byte;
    }
    this.key.source = bytes;
    this.key.start = start;
    this.key.end = end;
    return at;
  }

  /** Fields are taken by name, and unknown ones skipped. Returns where the next line starts. */
  private readFields(bytes: Buffer, start: number): number {
    const { key, nowSec } = this;
    key.bytes = key.ttlSec = key.idleSec = key.slab = key.fetched = null;
    let at = start;
    while (bytes[at] === SPACE) {
      const nameStart = ++at;
      let byte = bytes[at] ?? LF;
      while (byte !== EQUALS && byte !== SPACE && byte !== LF) byte = bytes[++at] ?? LF;
      if (byte !== EQUALS) continue;
      const nameLength = at - nameStart;
      const first = bytes[++at] ?? LF;
      let value = 0;
      for (byte = first; byte !== SPACE && byte !== LF; byte = bytes[++at] ?? LF) value = value * 10 + byte - ZERO;

      const tag = tagAt(bytes, nameStart);
      if (tag === EXP) {
        if (first === MINUS) key.ttlSec = NEVER_EXPIRES;
        else if (nowSec !== null) key.ttlSec = Math.max(0, value - nowSec);
      } else if ((tag & THREE_BYTES) === LA) {
        if (nowSec !== null) key.idleSec = Math.max(0, nowSec - value);
      } else if (tag === CLS) key.slab = value;
      else if (tag === SIZE && nameLength === 4) key.bytes = value;
      else if (tag === FETCH && nameLength === 5) key.fetched = first === LETTER_Y;
    }
    return at + 1;
  }
}
