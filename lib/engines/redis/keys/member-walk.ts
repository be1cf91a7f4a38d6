import { Fault } from '@/lib/model/fault';
import type { CollectionType } from '@/lib/model/members';
import { type Command, numberOf, pairsOf, type Reply } from '../replies';
import type { Read } from './key-reads';
import { COLLECTIONS, shortScore } from './members';

/** A member's bytes, whole. */
export interface RawMember {
  name: Buffer;
  value: Buffer | null;
  /** A stream's entry has these in place of a value. */
  fields?: [name: Buffer, value: Buffer][];
}

export interface Walk {
  key: Buffer;
  type: CollectionType;
  descending: boolean;
  address: string;
}

interface Step {
  args: Command['args'];
  /** `next` is null after the last step. */
  parse(reply: Reply): { members: RawMember[]; next: string | null };
}

const ID_PART = 2n ** 64n;
const bufferOf = (reply: Reply | undefined) => (Buffer.isBuffer(reply) ? reply : Buffer.from(String(reply)));
const bufferPairs = (flat: Reply) => pairsOf(flat).map(([a, b]): [Buffer, Buffer] => [bufferOf(a), bufferOf(b)]);

/** `first` is the index of a list's first element in the reply. */
export function membersOf(type: CollectionType, reply: Reply, first = 0): RawMember[] {
  const outer = Array.isArray(reply) ? reply : [];
  const found = (type === 'hash' || type === 'set') && Array.isArray(outer[1]) ? outer[1] : outer;
  if (type === 'set') return found.map((name) => ({ name: bufferOf(name), value: null }));
  if (type === 'list') return found.map((value, at) => ({ name: bufferOf(first + at), value: bufferOf(value) }));
  if (type === 'stream')
    return found
      .flatMap(pairsOf)
      .map(([id, fields]) => ({ name: bufferOf(id), value: null, fields: bufferPairs(fields) }));
  return bufferPairs(found).map(([name, value]) => ({ name, value: type === 'zset' ? shortScore(value) : value }));
}

/** Exclusive ranges need Redis 6.2. */
function idBefore(id: string): string | null {
  const [time = 0n, sequence = 0n] = id.split('-').map(BigInt);
  const before = time * ID_PART + sequence - 1n;
  return before > 0n ? `${before / ID_PART}-${before % ID_PART}` : null;
}

/** `from` is a scan's cursor, a list's index, a rank counted from the walk's start, or an entry's id. */
export function stepOf({ key, type, descending, address }: Walk, from: string, count: number): Step {
  const at = Number(from);
  if (descending && type === 'list') {
    const first = Math.max(0, at - count + 1);
    return {
      args: ['LRANGE', key, first, at],
      parse: (reply) => ({ members: membersOf(type, reply, first).reverse(), next: first ? String(first - 1) : null }),
    };
  }
  if (descending && type === 'stream') {
    return {
      args: ['XREVRANGE', key, from, '-', 'COUNT', count],
      parse(reply) {
        const members = membersOf(type, reply);
        return { members, next: members.length < count ? null : idBefore(String(members.at(-1)?.name)) };
      },
    };
  }
  const collection = COLLECTIONS[type];
  const [name, ...rest] = collection.pageArgs(key, from, count);
  return {
    args: [descending && type === 'zset' ? 'ZREVRANGE' : name, ...rest],
    parse: (reply) => ({
      members: membersOf(type, reply, at),
      next: collection.page(reply, from, count, address).next,
    }),
  };
}

const badStart = (advice: string) => new Fault('bad-request', advice);

function streamStart(from: string, descending: boolean): string {
  const [, time, sequence = descending ? ID_PART - 1n : 0n] = /^(\d{1,20})(?:-(\d{1,20}))?$/.exec(from) ?? [];
  if (time !== undefined && BigInt(time) < ID_PART && BigInt(sequence) < ID_PART) return `${time}-${sequence}`;
  throw badStart('Give an id such as 1700000000000-0, or a time in Unix milliseconds.');
}

/** Where a walk begins: at one end, or at an index, a score or an id. */
export async function startOf(walk: Walk, total: number, from: string | undefined, read: Read): Promise<string> {
  const { key, type, descending } = walk;
  if (from === undefined) {
    if (descending && type === 'list') return String(Math.max(0, total - 1));
    return descending && type === 'stream' ? '+' : COLLECTIONS[type].start;
  }
  if (type === 'stream') return streamStart(from, descending);
  if (type === 'list') {
    if (!/^-?\d{1,15}$/.test(from)) throw badStart('Give an index from 0, or from -1 to count from the end.');
    return String(Math.max(0, Number(from) + (Number(from) < 0 ? total : 0)));
  }
  if (type !== 'zset') throw badStart(`A ${type} has no order, so there is no place to go to. Search it instead.`);
  if (!/^[+-]?(inf|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)$/i.test(from)) throw badStart('Give a score, such as 1.5 or -inf.');
  const passed = descending ? [`(${from}`, '+inf'] : ['-inf', `(${from}`];
  return String(numberOf((await read(['ZCOUNT', key, ...passed]))?.[0]) ?? 0);
}
