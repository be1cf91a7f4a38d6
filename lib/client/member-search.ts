import type { Member, MemberPage } from '@/lib/model/members';

export const SEARCH_PAGE_MATCHES = 50;

type Ask = (cursor: string | undefined) => Promise<MemberPage>;

/** A part of the collection that held matches. */
interface Stretch {
  cursor: string | undefined;
  scanned: number;
}

/** One page of matches, gathered from as many bounded requests as that takes. */
export class MemberSearch {
  /** Ends the search after the request in flight. */
  stopped = false;
  private readonly stretches: Stretch[] = [];
  private reached: MemberPage | null = null;

  constructor(private readonly start: string | undefined) {}

  /** Run again, it rereads only where it found something, and goes on from where it was. */
  async run(ask: Ask, onProgress: (page: MemberPage) => void): Promise<MemberPage> {
    // A scan can give a member twice.
    const found = new Map<string | null | undefined, Member>();
    const gather = async (cursor: string | undefined) => {
      const page = await ask(cursor);
      for (const member of page.members) found.set(member.name.base64 ?? member.name.digest, member);
      if (this.reached) this.reached = { ...this.reached, total: page.total };
      return page;
    };
    for (const stretch of this.stretches) {
      let cursor: string | null | undefined = stretch.cursor;
      for (let scanned = 0; cursor !== null && scanned < stretch.scanned; ) {
        const page = await gather(cursor);
        scanned += page.scanned;
        cursor = page.cursor;
      }
    }
    while (!this.reached || (this.reached.cursor !== null && !this.stopped && found.size < SEARCH_PAGE_MATCHES)) {
      const cursor: string | undefined = this.reached?.cursor ?? this.start;
      const page = await gather(cursor);
      if (page.members.length > 0) this.stretches.push({ cursor, scanned: page.scanned });
      this.reached = { ...page, scanned: (this.reached?.scanned ?? 0) + page.scanned };
      onProgress({ ...this.reached, members: [...found.values()] });
    }
    return { ...this.reached, members: [...found.values()] };
  }
}
