import type { TrafficEvent } from '@/lib/engines/traffic-source';
import { type CommandSpec, isFromModule } from '../command-table';

/** Where a command has its keys. Its name is argument 0. */
export interface KeyPositions {
  command: string;
  kind: TrafficEvent['kind'];
  first: number;
  last: number;
  step: number;
  /** The argument that says how many keys follow it. */
  countAt?: number;
  /** The kind of each key but the first, where that differs: a result's sources, or a move's destination. */
  others?: TrafficEvent['kind'];
  /** The last argument is a timeout. */
  blocks?: true;
  /** The keys follow the word STREAMS, and an id for each follows them. */
  streams?: true;
  /** How far after its key a write has its value; `rest` for all that follows. */
  value?: number | 'rest';
}

const ALL = Number.POSITIVE_INFINITY;
const rows: [kind: TrafficEvent['kind'], positions: Partial<KeyPositions>, commands: string][] = [
  ['read', {}, 'get getex getrange getbit bitcount bitpos bitfield_ro strlen type ttl pttl dump sort_ro json.get'],
  ['read', {}, 'hget hmget hgetall hkeys hvals hlen hexists hstrlen hscan hrandfield lrange lindex llen lpos'],
  ['read', {}, 'smembers sismember smismember scard srandmember sscan xrange xrevrange xlen xpending sort'],
  ['read', {}, 'zrange zrevrange zrangebyscore zrevrangebyscore zrangebylex zrevrangebylex zscore zmscore zcard'],
  ['read', {}, 'zcount zlexcount zrank zrevrank zscan zrandmember geopos geodist geohash geosearch georadius'],
  ['read', {}, 'substr expiretime pexpiretime georadius_ro georadiusbymember georadiusbymember_ro xclaim xautoclaim'],
  ['read', {}, 'httl hpttl hexpiretime hpexpiretime hgetex hgetdel'],
  ['read', { last: 2 }, 'lcs'],
  ['read', { last: 0, streams: true }, 'xread xreadgroup'],
  ['read', { last: ALL }, 'mget exists sinter sunion sdiff pfcount'],
  ['read', { last: 0, countAt: 1 }, 'zunion zinter zdiff sintercard zintercard'],
  // These read what they change, so their keys are not "written but never read".
  ['read', {}, 'getdel lpop rpop spop zpopmin zpopmax'],
  ['read', { last: ALL, blocks: true }, 'blpop brpop bzpopmin bzpopmax'],
  ['read', { last: 2, others: 'write' }, 'lmove blmove rpoplpush brpoplpush'],
  ['read', { last: 0, countAt: 1 }, 'lmpop zmpop'],
  ['read', { last: 0, countAt: 2 }, 'blmpop bzmpop'],
  ['write', { value: 1 }, 'set setnx getset append'],
  ['write', { value: 2 }, 'setex psetex setrange restore lset hsetnx json.set'],
  ['write', { last: ALL, step: 2, value: 1 }, 'mset msetnx'],
  ['write', { value: 'rest' }, 'hset hmset lpush rpush lpushx rpushx linsert sadd zadd xadd pfadd geoadd'],
  ['write', {}, 'incr decr incrby decrby incrbyfloat hincrby hincrbyfloat zincrby setbit bitfield hdel srem zrem'],
  ['write', {}, 'lrem ltrim xdel xtrim xack zremrangebyscore zremrangebyrank zremrangebylex hsetex'],
  ['write', { last: ALL, others: 'read' }, 'sinterstore sunionstore sdiffstore pfmerge'],
  ['write', { countAt: 2, others: 'read' }, 'zunionstore zinterstore zdiffstore'],
  ['write', { last: 2, others: 'read' }, 'zrangestore geosearchstore'],
  ['write', { first: 2, last: ALL, others: 'read' }, 'bitop'],
  ['delete', { last: ALL }, 'del unlink'],
  ['other', {}, 'expire pexpire expireat pexpireat persist move'],
  ['other', {}, 'hexpire hpexpire hexpireat hpexpireat hpersist'],
  ['other', { last: 2 }, 'rename renamenx copy smove'],
  ['other', { last: ALL }, 'touch watch'],
  // What a script does to its keys follows on lines of its own.
  ['other', { last: 0, countAt: 2 }, 'eval evalsha eval_ro evalsha_ro fcall fcall_ro'],
];

/** These say more than a server does, such as where the value is, and are all there is where COMMAND is withheld. */
const KNOWN: ReadonlyMap<string, KeyPositions> = new Map(
  rows.flatMap(([kind, positions, commands]) =>
    commands.split(' ').map((command) => [command, { command, kind, first: 1, last: 1, step: 1, ...positions }]),
  ),
);

function kindOf(spec: CommandSpec): TrafficEvent['kind'] {
  // A module's write claims to read its key too, unless the module says otherwise.
  if (spec.traits.has('readonly') || (spec.keyFlags.includes('access') && !isFromModule(spec))) return 'read';
  if (spec.keyFlags.includes('RM')) return 'delete';
  return spec.traits.has('write') ? 'write' : 'other';
}

/** A container has keys if its subcommands agree on where, and the others, such as HELP, take no argument. */
function keysOf({ keys, subcommands }: CommandSpec): CommandSpec['keys'] {
  const taking = subcommands.filter((sub) => sub.keys || sub.arity !== 2);
  const [one] = taking;
  if (!one) return keys;
  return taking.every((sub) => JSON.stringify(sub.keys) === JSON.stringify(one.keys)) ? one.keys : null;
}

function reported(spec: CommandSpec): [string, KeyPositions][] {
  const command = spec.name.toLowerCase();
  const keys = keysOf(spec);
  if (!keys || command === 'migrate' || spec.traits.has('admin')) return [];
  // A line is read as it arrives, so only the last word can be told from the keys before it.
  const last = keys.last >= 0 ? keys.last : keys.last < -2 ? keys.first : ALL;
  const blocks = keys.last === -2 && keys.step === 1 ? { blocks: true as const } : {};
  return [[command, { command, kind: kindOf(spec), ...keys, last, ...blocks }]];
}

/** No argument of a command that is not listed is ever looked at: AUTH, HELLO and MIGRATE carry passwords. */
export const keyPositionsOf = (specs: CommandSpec[]): ReadonlyMap<string, KeyPositions> =>
  new Map([...specs.flatMap(reported), ...KNOWN]);

/** The keys among the words of a whole command that does not block. */
export function keysAmong(words: Buffer[], { first, last, step, countAt = Infinity }: KeyPositions): Buffer[] {
  const counted = countAt + Number(String(words[countAt])) * step;
  const isWithin = (at: number, from: number, to: number) => at >= from && at <= to && (at - from) % step === 0;
  return words.filter((_, at) => isWithin(at, first, last) || isWithin(at, countAt + 1, counted));
}
