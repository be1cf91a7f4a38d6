import { undecodable } from './budget';

/** Reads forwards through untrusted bytes. Running off the end is `undecodable`, never a RangeError. */
export class ByteReader {
  at = 0;

  constructor(readonly data: Buffer) {}

  get left(): number {
    return this.data.length - this.at;
  }

  fail(what: string): never {
    throw undecodable(`${what} at byte ${this.at}.`);
  }

  peek(): number | undefined {
    return this.data[this.at];
  }

  byte(): number {
    return this.data[this.at++] ?? this.fail('It ends early');
  }

  /** A view, not a copy. */
  take(length: number): Buffer {
    if (!(length >= 0 && length <= this.left)) this.fail('A length runs past the end');
    this.at += length;
    return this.data.subarray(this.at - length, this.at);
  }

  /** The bytes before `delimiter`, which is passed over. */
  until(delimiter: string): Buffer {
    const end = this.data.indexOf(delimiter, this.at, 'latin1');
    if (end < 0) this.fail('It ends early');
    const bytes = this.take(end - this.at);
    this.at += delimiter.length;
    return bytes;
  }

  expect(text: string): void {
    if (this.take(text.length).toString('latin1') !== text) this.fail(`Expected ${JSON.stringify(text)}`);
  }

  requireEnd(): void {
    if (this.left > 0) this.fail('Something follows the value');
  }
}
