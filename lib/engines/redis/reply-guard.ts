const MAX_LINE_BYTES = 64 * 1024;
/** The decoder sets room aside for an array as soon as it reads the length. */
const BYTES_PER_ELEMENT = 16;
const [BULK, ARRAY, MINUS, ZERO, CR, LF] = [0x24, 0x2a, 0x2d, 0x30, 0x0d, 0x0a];
const TYPES = new Set(Buffer.from('+-:$*'));

export type Verdict = 'ok' | 'too-large' | 'bad-reply';

/** Follows the framing of RESP2 ahead of the decoder, which believes any length and waits for any line to end. */
export class ReplyGuard {
  private bulkLeft = 0;
  private lineBytes = 0;
  private type = 0;
  private length = 0;
  private isNull = false;

  /** What the replies may still take. A declared length is charged at once, before its bytes arrive. */
  constructor(public bytesLeft: number) {}

  check(chunk: Buffer): Verdict {
    let at = 0;
    while (at < chunk.length) {
      if (this.bulkLeft > 0) {
        const skipped = Math.min(this.bulkLeft, chunk.length - at);
        this.bulkLeft -= skipped;
        at += skipped;
      } else if (!this.readLine(chunk[at++] ?? 0)) return 'bad-reply';
      if (this.bytesLeft < 0 || this.lineBytes > MAX_LINE_BYTES) return 'too-large';
    }
    return 'ok';
  }

  private readLine(byte: number): boolean {
    this.bytesLeft--;
    if (this.lineBytes++ === 0) {
      this.type = byte;
      this.length = 0;
      this.isNull = false;
      return TYPES.has(byte);
    }
    if (byte === LF) this.endLine();
    else if (byte !== CR && (this.type === BULK || this.type === ARRAY)) {
      if (byte === MINUS && this.lineBytes === 2) this.isNull = true;
      else if (byte < ZERO || byte > ZERO + 9) return false;
      else this.length = this.length * 10 + byte - ZERO;
      return !this.isNull || this.length <= 1;
    }
    return true;
  }

  private endLine(): void {
    this.lineBytes = 0;
    if (this.isNull) return;
    if (this.type === BULK) this.bulkLeft = this.length + 2;
    this.bytesLeft -= this.type === ARRAY ? this.length * BYTES_PER_ELEMENT : this.bulkLeft;
  }
}
