import type { CheckedCommand } from '@/lib/engines/node-tools';
import { Fault } from '@/lib/model/fault';
import { MB } from '@/lib/model/tools';
import { formatCount } from '@/lib/model/units';
import { COLLECTIONS } from '../keys/members';
import { command, numberOf } from '../replies';
import { orUnmeasured, type Sizes } from './console-sizes';

interface Call extends CheckedCommand {
  /** The first of `keys`. */
  key: Buffer;
  keys: Buffer[];
  sizes: Sizes;
}

/** Refuses a call that would stall the server, or gives the bytes that it makes the server hold. */
type Cost = (call: Call) => Promise<number>;
type Count = (call: Call, type: string) => number | Promise<number>;

const MAX_RETURNED = 1000;
/** Redis gets through this many members, or these bytes, in a few milliseconds. */
const MAX_WALKED = 10_000;
const MAX_WALKED_BYTES = 16 * MB;
/** Redis's own, for a scan that names none. */
export const DEFAULT_COUNT = 10;

function limit(name: string, verb: string, amount: number, unit: string, most: number, instead: string): number {
  if (amount <= most) return amount;
  throw new Fault(
    'bad-request',
    `${name} would ${verb} ${formatCount(amount)} ${unit}, and the console's limit is ${formatCount(most)}. Use ${instead}.`,
  );
}

const numberIn = (word: Buffer | undefined, otherwise = 0) => (word ? Number(String(word)) || 0 : otherwise);
const wordsOf = ({ args }: Call) => args.map((word) => word.toString('latin1').toUpperCase());

function spanOf(length: number, { start, stop }: Call['named']): number {
  const indexOf = (index: number) => (index < 0 ? index + length : index);
  const [from, to] = [indexOf(numberIn(start)), indexOf(numberIn(stop, -1))];
  return Math.max(0, Math.min(to, length - 1) - Math.max(from, 0) + 1);
}

const span: Count = async ({ sizes, key, named }, type) => spanOf(await sizes.length(key, type), named);
const outside: Count = async ({ sizes, key, named }, type) => {
  const length = await sizes.length(key, type);
  return length - spanOf(length, named);
};
const asked =
  (otherwise: number): Count =>
  ({ named }) =>
    numberIn(named.count, otherwise);
const between: Count = async ({ sizes, name, key, named: { min = '', max = '', count, BYLEX } }) =>
  Math.min(
    numberIn(count, Infinity),
    await sizes.sum([command(BYLEX || name.endsWith('LEX') ? 'ZLEXCOUNT' : 'ZCOUNT', key, min, max)]),
  );

/** ZRANGE's ends are ranks unless it says otherwise. With REV, scores and names come highest first. */
const ranged: Count = (call, type) => {
  const { min, max, BYSCORE, BYLEX, REV } = call.named;
  if (!BYSCORE && !BYLEX) return span({ ...call, named: { start: min, stop: max } }, type);
  return between(REV ? { ...call, named: { ...call.named, min: max, max: min } } : call, type);
};

const pending: Count = async ({ sizes, key, named: { group = '' } }) => {
  const summary = await sizes.ask('XPENDING', key, group).catch((error: Error) => {
    if (error.message.includes('NOGROUP')) return null;
    throw error;
  });
  return (Array.isArray(summary) && numberOf(summary[0])) || 0;
};

const trimmed: Count = async (call, type) => {
  const words = wordsOf(call).slice(1);
  const options = words.includes('*') ? words.slice(0, words.indexOf('*')) : words;
  const at = options.findIndex((word) => word === 'MAXLEN' || word === 'MINID');
  // With ~ and no LIMIT, Redis bounds the work itself.
  if (at < 0 || (options[at + 1] === '~' && !options.includes('LIMIT'))) return 0;
  const threshold = options.slice(at + 1).find((word) => word !== '~' && word !== '=');
  return (await call.sizes.length(call.key, type)) - (options[at] === 'MAXLEN' ? Number(threshold) || 0 : 0);
};

const returns =
  (type: string, count: Count, instead = 'a smaller count'): Cost =>
  async (call) =>
    call.sizes.bytes(
      call.key,
      type,
      limit(call.name, 'return', await count(call, type), 'members', MAX_RETURNED, instead),
    );

const walks =
  (type: string, count: Count, instead: string): Cost =>
  async (call) => {
    limit(call.name, 'go through up to', await count(call, type), 'members', MAX_WALKED, instead);
    return 0;
  };

const popsAny =
  (type: string): Cost =>
  async (call) => {
    const count = wordsOf(call).at(-2) === 'COUNT' ? numberIn(call.args.at(-1)) : 1;
    let bytes = 0;
    for (const key of call.keys) bytes = Math.max(bytes, await returns(type, () => count)({ ...call, key }));
    return bytes;
  };

const string =
  (instead: string): Cost =>
  async (call) =>
    limit(call.name, 'return', await span(call, 'string'), 'bytes', MB, instead);

const strings: Cost = async ({ name, keys, sizes }) => {
  const types = await sizes.types(keys);
  const lengths = keys.filter((_, at) => (types[at] ?? 'string') === 'string').map((key) => command('STRLEN', key));
  return limit(name, 'return', await sizes.sum(lengths), 'bytes', MB, 'fewer keys, or GETRANGE');
};

const fields: Cost = ({ name, key, args, sizes }) => {
  limit(name, 'return', args.length - 1, 'fields', MAX_RETURNED, 'HSCAN');
  return orUnmeasured(sizes.sum(args.slice(1).map((field) => command('HSTRLEN', key, field))));
};

const bits: Cost = async ({ name, key, named, sizes }) => {
  const unit = named.BIT ? 8 : 1;
  const bytes = Math.ceil(spanOf((await sizes.length(key, 'string')) * unit, named) / unit);
  limit(name, 'go through', bytes, 'bytes', MAX_WALKED_BYTES, 'a shorter range');
  return 0;
};

/** Redis fills a string with zeros up to the byte that is written. */
const grows =
  (end: (call: Call) => number): Cost =>
  async (call) => {
    const added = Math.ceil(end(call)) - (await call.sizes.length(call.key, 'string'));
    return limit(call.name, 'grow the string by', Math.max(0, added), 'bytes', MB, 'a smaller offset');
  };

function bitfieldEnd(call: Call): number {
  const ends = wordsOf(call).map((word, at, words) => {
    if (at === 0 || (word !== 'SET' && word !== 'INCRBY')) return 0;
    const [width, offset = ''] = [Number(words[at + 1]?.slice(1)), words[at + 2]];
    return ((offset.startsWith('#') ? Number(offset.slice(1)) * width : Number(offset)) + width) / 8 || 0;
  });
  return Math.max(...ends);
}

const compares: Cost = async ({ name, keys, sizes }) => {
  let pairs = 1;
  for (const key of keys) pairs *= (await sizes.length(key, 'string')) + 1;
  return 4 * limit(name, 'compare', pairs, 'pairs of bytes', MB, 'GETRANGE, and compare the strings elsewhere');
};

/** For what reads each of its keys whole, whatever their types. */
const wholeKeys =
  (instead: string): Cost =>
  async ({ name, keys, sizes }) => {
    let [members, bytes] = [0, 0];
    for (const key of keys) {
      const type = await sizes.type(key);
      if (type === 'none') continue;
      if (type !== 'string' && !COLLECTIONS[type]) {
        throw new Fault('bad-request', `${name} would go through a module's value of unknown size. Use redis-cli.`);
      }
      const length = await sizes.length(key, type);
      if (type !== 'string') members = limit(name, 'go through', members + length, 'members', MAX_WALKED, instead);
      bytes += type === 'string' ? length : await sizes.bytes(key, type, length);
    }
    return limit(name, 'go through about', Math.ceil(bytes), 'bytes', 2 * MB, instead);
  };

/** A key that is replaced, or that expires at once, is freed while every client waits. */
async function frees({ name, sizes }: Call, key: Buffer | undefined): Promise<number> {
  const type = key ? await sizes.type(key) : 'none';
  if (key && COLLECTIONS[type])
    limit(name, 'free', await sizes.length(key, type), 'members', MAX_WALKED, 'UNLINK on that key first');
  return 0;
}

const sets: Cost = async ({ name, keys, sizes }) => {
  const type = (await sizes.types(keys)).find((one) => one !== null && one !== 'none' && one !== 'string');
  if (!type) return 0;
  throw new Fault(
    'bad-request',
    `${name} would replace a whole ${type}, and block while it is freed. UNLINK it first.`,
  );
};

const combines = wholeKeys('smaller keys, or SSCAN and ZSCAN');
const stores: Cost = async (call) =>
  (await frees(call, call.key)) + (await wholeKeys('smaller keys')({ ...call, keys: call.keys.slice(1) }));
const copies: Cost = async (call) => {
  if (call.named.REPLACE && call.named.DB) {
    throw new Fault(
      'bad-request',
      'COPY would replace a key that the console cannot measure. UNLINK it in its database first.',
    );
  }
  if (call.named.REPLACE) await frees(call, call.named.destination);
  return wholeKeys('Duplicate on the Keys tab')({ ...call, keys: [call.key] });
};
const expiresAt =
  (unitMs: number): Cost =>
  (call) =>
    frees(call, numberIn(call.named.timestamp) * unitMs <= Date.now() ? call.key : undefined);

const SHORTER = 'a shorter range';
const rows: [names: string, cost: Cost][] = [
  ['GET GETDEL GETEX GETSET', string('GETRANGE')],
  ['GETRANGE SUBSTR', string(SHORTER)],
  ['MGET', strings],
  ['SET', async (call) => (await sets(call)) + (call.named.GET ? await string('GETRANGE')(call) : 0)],
  ['SETEX PSETEX MSET', sets],
  ['SETRANGE', grows(({ named }) => numberIn(named.offset) + (named.value?.length ?? 0))],
  ['SETBIT', grows(({ named }) => (numberIn(named.offset) + 1) / 8)],
  ['BITFIELD', grows(bitfieldEnd)],
  ['BITCOUNT BITPOS', bits],
  ['LCS', compares],
  ['HGET HMGET HGETEX HGETDEL', fields],
  ['HGETALL HKEYS HVALS', returns('hash', span, 'HSCAN')],
  ['HSCAN', returns('hash', asked(DEFAULT_COUNT))],
  ['HRANDFIELD', returns('hash', asked(1))],
  ['LRANGE', returns('list', span, SHORTER)],
  ['LINDEX LMOVE RPOPLPUSH', returns('list', asked(1))],
  // Taking a single element frees as much as its reply holds.
  ['LPOP RPOP', returns('list', asked(0))],
  ['LMPOP', popsAny('list')],
  ['LPOS LINSERT LREM', walks('list', span, 'the search on the Keys tab')],
  ['LTRIM', walks('list', outside, 'several smaller trims')],
  ['SMEMBERS', returns('set', span, 'SSCAN')],
  ['SSCAN', returns('set', asked(DEFAULT_COUNT))],
  ['SPOP SRANDMEMBER', returns('set', asked(1))],
  ['ZRANGE', returns('zset', ranged, SHORTER)],
  ['ZREVRANGE', returns('zset', span, SHORTER)],
  ['ZRANGEBYSCORE ZREVRANGEBYSCORE ZRANGEBYLEX ZREVRANGEBYLEX', returns('zset', between, 'LIMIT')],
  ['ZSCAN', returns('zset', asked(DEFAULT_COUNT))],
  ['ZPOPMIN ZPOPMAX ZRANDMEMBER', returns('zset', asked(1))],
  ['ZMPOP', popsAny('zset')],
  ['ZREMRANGEBYRANK', walks('zset', span, SHORTER)],
  ['ZREMRANGEBYSCORE ZREMRANGEBYLEX', walks('zset', between, SHORTER)],
  ['SINTER SUNION SDIFF SINTERCARD ZINTER ZUNION ZDIFF ZINTERCARD GEOSEARCH', combines],
  ['SINTERSTORE SUNIONSTORE SDIFFSTORE ZINTERSTORE ZUNIONSTORE ZDIFFSTORE ZRANGESTORE GEOSEARCHSTORE BITOP', stores],
  ['XRANGE XREVRANGE XAUTOCLAIM', returns('stream', asked(100))],
  ['XCLAIM', returns('stream', ({ args }) => args.length - 4, 'fewer ids')],
  ['XINFO_STREAM', returns('stream', asked(2))],
  ['XADD XTRIM', walks('stream', trimmed, '~ before the threshold, and no LIMIT')],
  ['XGROUP_DESTROY XGROUP_DELCONSUMER', walks('stream', pending, 'XACK on the pending entries first')],
  ['DUMP', wholeKeys('Export on the Keys tab')],
  ['COPY', copies],
  ['RENAME', (call) => frees(call, call.named.destination)],
  ['EXPIREAT', expiresAt(1000)],
  ['PEXPIREAT', expiresAt(1)],
];

/** The commands whose work or reply grows with their keys or their arguments. */
export const COSTS: ReadonlyMap<string, Cost> = new Map(
  rows.flatMap(([names, cost]) => names.split(' ').map((name) => [name.replace('_', ' '), cost])),
);
