import type { Room } from '../headroom';
import type { Reply } from '../replies';

/** Around each string of a reply. */
const FRAME_BYTES = 8;
/** A page of long names is remembered for some tens of pages. */
const FADING = 0.95;

export function bytesOf(reply: Reply | undefined): number {
  if (Array.isArray(reply)) return reply.reduce<number>((sum, one) => sum + bytesOf(one), FRAME_BYTES);
  return FRAME_BYTES + (Buffer.isBuffer(reply) ? reply.length : 0);
}

/** The COUNT for each page of a walk. Redis takes no limit in bytes, so it starts small and learns from the replies. */
export class PageSize {
  private count: number;
  private eachBytes: number;

  /** With an estimate of one entry's size, the first page is as large as that allows. */
  constructor(estimate: number | null = null) {
    this.count = estimate === null ? 0.5 : Infinity;
    this.eachBytes = estimate ?? 0;
  }

  next({ pieceBytes }: Room, most: number): number {
    this.count = Math.max(1, Math.floor(Math.min(most, this.count * 2, pieceBytes / this.eachBytes)));
    return this.count;
  }

  note(reply: Reply | undefined): void {
    this.eachBytes = Math.max(bytesOf(reply) / this.count, this.eachBytes * FADING);
  }
}
