import { isUtf8 } from 'node:buffer';
import { keyNameOf } from '@/lib/model/key-name';
import type { CollectionType } from '@/lib/model/members';
import { type Command, pairsOf, type Reply, textOf } from '../replies';
import { scanPageOf } from './scan';

/** Renders one member as JSON, with each of its strings cut to `clip` bytes. */
export type Member = (clip: number) => string;

export interface Collection {
  brackets: string;
  sizeCommand: string;
  start: string;
  pageArgs(key: Buffer, from: string, count: number): Command['args'];
  /** `next` is null after the last page. */
  page(reply: Reply, from: string, count: number, address: string): { members: Member[]; next: string | null };
}

function quote(reply: Reply, clip: number): string {
  const whole = Buffer.isBuffer(reply) ? reply : Buffer.from(String(reply));
  const shown = whole.subarray(0, clip);
  const text = isUtf8(whole) ? shown.toString() : keyNameOf(shown);
  return JSON.stringify(shown.length < whole.length ? `${text.replace(/\ufffd$/, '')}…` : text);
}

const listOf = (reply: Reply): Reply[] => (Array.isArray(reply) ? reply : []);
const singles = (reply: Reply): Member[] => listOf(reply).map((member) => (clip) => quote(member, clip));
const pairs = (reply: Reply | undefined): Member[] =>
  pairsOf(reply).map(
    ([name, value]) =>
      (clip) =>
        `${quote(name, clip)}:${quote(value, clip)}`,
  );

/** Before 7.2, Redis prints 17 digits: 1.1000000000000001. This is the shortest text that gives the same number. */
export function shortScore(score: Buffer): Buffer {
  const number = Number.parseFloat(score.toString());
  return Number.isFinite(number) ? Buffer.from(String(number)) : score;
}

const scored = (reply: Reply): Member[] =>
  pairs(listOf(reply).map((part, at) => (at % 2 === 1 && Buffer.isBuffer(part) ? shortScore(part) : part)));

const scanned = (brackets: string, sizeCommand: string, scan: string, read: typeof singles): Collection => ({
  brackets,
  sizeCommand,
  start: '0',
  pageArgs: (key, from, count) => [scan, key, from, 'COUNT', count],
  page(reply, _from, _count, address) {
    const { cursor, found } = scanPageOf(reply, address);
    return { members: read(found), next: cursor === '0' ? null : cursor };
  },
});

const ranged = (brackets: string, sizeCommand: string, range: Command['args'], read: typeof singles): Collection => ({
  brackets,
  sizeCommand,
  start: '0',
  pageArgs: (key, from, count) => [range[0], key, from, Number(from) + count - 1, ...range.slice(1)],
  page(reply, from, count) {
    const members = read(reply);
    return { members, next: members.length < count ? null : String(Number(from) + count) };
  },
});

const stream: Collection = {
  brackets: '{}',
  sizeCommand: 'XLEN',
  start: '-',
  pageArgs: (key, from, count) => ['XRANGE', key, from, '+', 'COUNT', count],
  page(reply, _from, count) {
    const entries = listOf(reply).map(listOf);
    const members = entries.map(
      ([id, fields]): Member =>
        (clip) => {
          const body = pairs(fields).map((field) => field(clip));
          return `${JSON.stringify(textOf(id))}:{${body.join(',')}}`;
        },
    );
    // Exclusive ranges need Redis 6.2, so the next page starts one sequence number on.
    const lastId = entries.length < count ? null : textOf(entries.at(-1)?.[0]);
    return { members, next: lastId?.replace(/\d+$/, (sequence) => String(BigInt(sequence) + 1n)) ?? null };
  },
};

/** By the name that TYPE gives. Scores stay text, since JSON has no infinity. */
export const COLLECTIONS: Record<CollectionType, Collection> & Record<string, Collection> = {
  hash: scanned('{}', 'HLEN', 'HSCAN', pairs),
  set: scanned('[]', 'SCARD', 'SSCAN', singles),
  list: ranged('[]', 'LLEN', ['LRANGE'], singles),
  zset: ranged('{}', 'ZCARD', ['ZRANGE', 'WITHSCORES'], scored),
  stream,
};

/** Gathers members into valid JSON of at most `maxBytes`. */
export class MemberPreview {
  private readonly shown = new Set<string>();
  private readonly parts: string[] = [];
  /** The closing bracket is set aside; each member pays for the comma or bracket before it. */
  private room: number;

  constructor(
    private readonly brackets: string,
    private readonly maxBytes: number,
    private readonly repeats: boolean,
  ) {
    this.room = maxBytes - 1;
  }

  /** false once a member does not fit. A first member that is too large is shown cut, rather than nothing. */
  add(member: Member): boolean {
    if (this.fit(member(this.maxBytes))) return true;
    if (this.parts.length === 0) for (let clip = this.room >> 1; clip > 0 && !this.fit(member(clip)); ) clip >>= 1;
    return false;
  }

  data(): Buffer {
    return Buffer.from(this.maxBytes < 2 ? '' : `${this.brackets[0]}${this.parts.join(',')}${this.brackets[1]}`);
  }

  private fit(json: string): boolean {
    if (this.shown.has(json)) return true;
    const cost = Buffer.byteLength(json) + 1;
    if (cost > this.room) return false;
    this.room -= cost;
    this.parts.push(json);
    // A scan can return a member twice, while a list can really hold one twice.
    if (!this.repeats) this.shown.add(json);
    return true;
  }
}
