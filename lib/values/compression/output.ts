import { undecodable } from '../budget';

/** Bytes that may be only the first part of something longer. */
export interface Part {
  bytes: Buffer;
  truncated: boolean;
}

/** Never makes more than `limit` bytes. Throws `undecodable` when the input is not in its format. */
export type Inflater = (input: Part, limit: number) => Part;

/** What an LZ77 decoder writes to. It grows with what is written, never with what a header claims. */
export class Output {
  length = 0;
  /** Something did not fit, or there was no time left for it. */
  overflowed = false;
  private buffer = Buffer.alloc(0);

  constructor(private readonly limit: number) {}

  append(bytes: Uint8Array): void {
    const count = this.reserve(bytes.length);
    this.buffer.set(count < bytes.length ? bytes.subarray(0, count) : bytes, this.length);
    this.length += count;
  }

  push(byte: number): void {
    if (this.reserve(1) === 1) this.buffer[this.length++] = byte;
  }

  back(distance: number): number {
    return distance > this.length ? 0 : (this.buffer[this.length - distance] ?? 0);
  }

  /** Copies from `distance` bytes back, but not from before `start`; the copy may overlap itself. */
  repeat(distance: number, length: number, start = 0): void {
    if (distance < 1 || distance > this.length - start) throw undecodable('A match points outside the data.');
    const end = this.length + this.reserve(length);
    const { buffer } = this;
    for (let at = this.length; at < end; at++) buffer[at] = buffer[at - distance] ?? 0;
    this.length = end;
  }

  part(truncated: boolean): Part {
    return { bytes: this.buffer.subarray(0, this.length), truncated: truncated || this.overflowed };
  }

  private reserve(wanted: number): number {
    const count = Math.min(wanted, this.limit - this.length);
    if (count < wanted) this.overflowed = true;
    if (this.length + count > this.buffer.length) {
      const grown = Buffer.alloc(Math.min(this.limit, 2 * (this.length + count) + 256));
      this.buffer.copy(grown, 0, 0, this.length);
      this.buffer = grown;
    }
    return count;
  }
}
