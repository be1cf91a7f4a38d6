import { type CheckedCommand, consoleReplyOf, type NodeConsole, quoted } from '@/lib/engines/node-tools';
import { sentOnce } from '@/lib/engines/write-faults';
import { Fault, isFault } from '@/lib/model/fault';
import { MB } from '@/lib/model/tools';
import { formatCount } from '@/lib/model/units';
import type { Sender } from '../connection';
import { noRoomFor } from '../headroom';
import { LOOKUPS, lookupCommand } from '../keys/keys';
import { measure } from '../keys/measure';
import { COLLECTIONS } from '../keys/members';
import { bytesOf } from '../keys/page-size';
import { scanPages } from '../keys/scan';
import type { RedisLink } from '../link';
import type { Reader } from '../reader';
import { type Command, command, faultOf, isError, numberOf, type Reply, textOf } from '../replies';
import { redisCommands } from './console-commands';
import { settingsOf } from './settings';

const MAX_REPLY_BYTES = 2 * MB;

const members = (measure: string, instead: string) => ({ measure, most: 1000, unit: 'members', instead });
const bytes = (instead: string) => ({ measure: 'STRLEN', most: MB, unit: 'bytes', instead });

/** The commands whose reply grows with their key, and how to ask beforehand how much it would be. */
const BOUNDS: Record<string, ReturnType<typeof members>> = {
  GET: bytes('GETRANGE'),
  GETRANGE: bytes('a shorter range'),
  HGETALL: members('HLEN', 'HSCAN'),
  HKEYS: members('HLEN', 'HSCAN'),
  SMEMBERS: members('SCARD', 'SSCAN'),
  LRANGE: members('LLEN', 'a shorter range'),
  ZRANGE: members('ZCARD', 'a shorter range'),
};

/** The commands that send members, and the type of key that has them. */
const TYPE_READ: Record<string, string> = {
  HGETALL: 'hash',
  HKEYS: 'hash',
  HSCAN: 'hash',
  SMEMBERS: 'set',
  SSCAN: 'set',
  LRANGE: 'list',
  ZRANGE: 'zset',
  ZSCAN: 'zset',
  XRANGE: 'stream',
  XREVRANGE: 'stream',
};
/** Redis's own, for a scan that names none. */
const DEFAULT_COUNT = 10;

const PROSE = ['INFO', 'CLUSTER INFO', 'CLUSTER NODES'];

const changes = (name: string) => redisCommands.allowed.some((one) => one.name === name && one.needs === 'operator');

/** With `key`, the command counts as a hit or a miss, and only TYPE can tell which: many answer 0 either way. */
async function ask(sender: Sender, args: Command['args'], key?: Buffer): Promise<Reply> {
  const found: Command['found'] = (_, [type = null]) => LOOKUPS.type.found(type);
  const commands = key ? [lookupCommand(LOOKUPS.type, key), { args, found }] : [{ args }];
  const reply = (await sender.send(commands)).at(-1) ?? null;
  if (!isError(reply)) return reply;
  const home = /^(?:MOVED|ASK) \d+ (\S+)/.exec(reply.message)?.[1];
  if (home) throw new Fault('rejected', `That key belongs to ${home}. Choose that node.`);
  throw faultOf(reply, args[0], sender.address);
}

function spanOf(length: number, { start, stop }: CheckedCommand['named']): number {
  if (!start || !stop) return length;
  const indexOf = (word: Buffer) => Number(String(word)) + (Number(String(word)) < 0 ? length : 0);
  return Math.min(indexOf(stop), length - 1) - Math.max(indexOf(start), 0) + 1;
}

async function refuseHarm(sender: Reader, checked: CheckedCommand, key: Buffer, db: number): Promise<void> {
  const { name, named } = checked;
  if (name === 'SET') {
    const type = textOf((await sender.send([lookupCommand(LOOKUPS.type, key)]))[0]);
    if (type === null || type === 'none' || type === 'string') return;
    throw new Fault('bad-request', `SET would replace a whole ${type}, and block while it is freed. UNLINK it first.`);
  }
  const bound = BOUNDS[name];
  if (!bound) return changes(name) ? undefined : requireRoom(sender, checked, key, db, 0);
  const span = spanOf(numberOf(await ask(sender, [bound.measure, key], key)) ?? 0, named);
  if (span <= bound.most) return requireRoom(sender, checked, key, db, span);
  throw new Fault(
    'bad-request',
    `${name} would return ${formatCount(span)} ${bound.unit}, and the console's limit is ${formatCount(bound.most)}. Use ${bound.instead}.`,
  );
}

async function replyBytesOf(reader: Reader, { name, named }: CheckedCommand, key: Buffer, db: number, span: number) {
  if (name.startsWith('GET')) return span;
  if (name === 'HGET') return numberOf(await ask(reader, ['HSTRLEN', key, named.field ?? ''], key)) ?? 0;
  const collection = COLLECTIONS[TYPE_READ[name] ?? ''];
  const measured = collection && (await measure(reader, key, db, collection));
  if (!measured) return 0;
  const count = name in BOUNDS ? span : Number(String(named.count ?? DEFAULT_COUNT));
  return Math.min(count, measured.total ?? count) * measured.memberBytes;
}

async function requireRoom(reader: Reader, checked: CheckedCommand, key: Buffer, db: number, span: number) {
  const room = await reader.room(true);
  if (room.wholeBytes === Infinity) return;
  // A key that cannot be measured is left to the command, which says what is wrong with it.
  const bytes = await replyBytesOf(reader, checked, key, db, span).catch((error: unknown) => {
    if (isFault(error, 'conflict', 'denied', 'unsupported', 'rejected')) return 0;
    throw error;
  });
  const refusal = noRoomFor(`The reply to ${checked.name}`, bytes, room);
  if (refusal) throw new Fault('bad-request', refusal.message);
}

/** Nothing tells how long the names will be, so near the memory limit one page is put together from smaller ones. */
async function scanInSteps(reader: Reader, { named }: CheckedCommand, db: number): Promise<Reply> {
  const askPage = scanPages(reader, db, named.pattern);
  const names: Reply[] = [];
  let cursor = String(named.cursor);
  let left = Number(String(named.count ?? DEFAULT_COUNT));
  do {
    const page = await askPage(cursor, left);
    names.push(...page.found);
    cursor = page.cursor;
    left -= page.count;
  } while (cursor !== '0' && left > 0 && bytesOf(names) < MAX_REPLY_BYTES);
  return [Buffer.from(cursor), names];
}

/** Laid out as redis-cli does. */
function linesOf(reply: Reply): string[] {
  if (reply === null) return ['(nil)'];
  if (typeof reply === 'number') return [`(integer) ${reply}`];
  if (isError(reply)) return ['(error)'];
  if (!Array.isArray(reply)) return [quoted(reply)];
  if (reply.length === 0) return ['(empty array)'];
  const width = `${reply.length}) `.length;
  return reply.flatMap((one, at) =>
    linesOf(one).map((line, nth) => `${(nth === 0 ? `${at + 1}) ` : '').padStart(width)}${line}`),
  );
}

async function answer(sender: Reader, checked: CheckedCommand, db: number): Promise<string[]> {
  const { name, args, named } = checked;
  if (named.key) await refuseHarm(sender, checked, named.key, db);
  if (name === 'SCAN' && (await sender.room(true)).wholeBytes < Infinity) {
    return linesOf(await scanInSteps(sender, checked, db));
  }
  const [first = '', ...sub] = name.split(' ');
  const sent = command(first === 'DEL' ? 'UNLINK' : first, ...sub, ...args).args;
  const reply = changes(name)
    ? await sentOnce('change', ask(sender, sent))
    : await ask(sender, sent, name === 'MEMORY USAGE' ? undefined : named.key);
  if (name === 'CONFIG GET') {
    return linesOf(Object.entries(settingsOf(reply)).flatMap((pair) => pair.map((text) => Buffer.from(text))));
  }
  if (typeof reply === 'number' && !Number.isSafeInteger(reply)) {
    return ['(an integer too large to show exactly: read it with GET)'];
  }
  return PROSE.includes(name) ? (textOf(reply) ?? '').trimEnd().split(/\r?\n/) : linesOf(reply);
}

/**
 * Each command gets a socket of its own, which a reply that is too large or too late can cost without failing a poll
 * or a scan.
 */
export const consoleOf = (link: RedisLink, defaultDb: number): NodeConsole => ({
  ...redisCommands,
  async run(checked, db = defaultDb) {
    await link.connection();
    const own = await link.separateConnection();
    const reader = link.reads.readerOn(own);
    const send: Sender['send'] = (commands) => reader.send(commands, { db, maxReplyBytes: MAX_REPLY_BYTES });
    try {
      return consoleReplyOf(await answer({ ...reader, send }, checked, db));
    } catch (error) {
      if (!isFault(error, 'too-large') || changes(checked.name)) throw error;
      throw new Fault('too-large', 'The reply is over 2 MB. Ask for less, or open the key on the Keys tab.');
    } finally {
      own.drop(new Fault('cancelled', 'The command has ended.'));
    }
  },
});
