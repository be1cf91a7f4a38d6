import { badReply } from './reply-faults';

/** A data block and its closing CRLF. Its first bytes fill `into`, and the rest are skipped. */
export interface Block {
  length: number;
  into: Buffer;
}

/** Reads one reply. `yield LINE` gives the next line without its ending; yielding a block resumes once it is read. */
export type Reply<T> = Generator<Block | typeof LINE, T, string>;

export const LINE = null;
export const MAX_LINE_BYTES = 8192;

const CR = 13;
const LF = 10;

/** Cuts a stream into lines and blocks, wherever its packets happen to end. */
export class ReplyReader {
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;
  private blockRead = 0;

  get unread(): number {
    return this.bytes.length - this.at;
  }

  push(chunk: Buffer): void {
    this.bytes = this.unread === 0 ? chunk : Buffer.concat([this.bytes.subarray(this.at), chunk]);
    this.at = 0;
  }

  /** null until the whole line is here. */
  line(): string | null {
    const { bytes, at } = this;
    const end = bytes.indexOf(LF, at);
    if ((end < 0 ? bytes.length : end) - at > MAX_LINE_BYTES) {
      throw badReply(`a line of more than ${MAX_LINE_BYTES} bytes`);
    }
    if (end < 0) return null;
    this.at = end + 1;
    return bytes.toString('utf8', at, end > at && bytes[end - 1] === CR ? end - 1 : end);
  }

  /** Takes what is here of the block, and says whether that was the last of it. */
  block({ length, into }: Block): boolean {
    const count = Math.min(length - this.blockRead, this.unread);
    if (this.blockRead < into.length) this.bytes.copy(into, this.blockRead, this.at, this.at + count);
    this.at += count;
    this.blockRead += count;
    if (this.blockRead < length || this.unread < 2) return false;
    if (this.bytes[this.at] !== CR || this.bytes[this.at + 1] !== LF) {
      throw badReply('a value of another length than it declared');
    }
    this.at += 2;
    this.blockRead = 0;
    return true;
  }
}
