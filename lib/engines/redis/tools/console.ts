import { type CheckedCommand, consoleReplyOf, type NodeConsole, quoted } from '@/lib/engines/node-tools';
import { sentOnce } from '@/lib/engines/write-faults';
import { Fault, isFault } from '@/lib/model/fault';
import { MB } from '@/lib/model/tools';
import { keyPositionsOf, keysAmong } from '../capture/key-positions';
import type { CommandSpec } from '../command-table';
import type { Sender } from '../connection';
import { noRoomFor } from '../headroom';
import { bytesOf } from '../keys/page-size';
import { scanPages } from '../keys/scan';
import type { RedisLink } from '../link';
import type { Reader } from '../reader';
import { command, isError, type Reply, textOf } from '../replies';
import { slotOf } from '../topology/slot';
import { COSTS, DEFAULT_COUNT } from './console-costs';
import { commandListOf } from './console-list';
import { answerOf, Sizes, sendCounted } from './console-sizes';
import { settingsOf } from './settings';

const MAX_REPLY_BYTES = 2 * MB;
/** An estimate counts Redis's own overhead, so only one far past the limit is sure to be too much. */
const MAX_ESTIMATED_BYTES = 4 * MAX_REPLY_BYTES;
/** What these send may be any small part of the estimate, so only the reply itself can be too large. */
const SELECTIVE = ['HKEYS', 'HSCAN', 'SSCAN', 'ZSCAN', 'LRANGE', 'ZRANGE', 'XRANGE', 'XREVRANGE'];
const LONG_REPLY_BYTES = 64 * 1024;
const MAX_KEYS = 100;

const PROSE = ['INFO', 'CLUSTER INFO', 'CLUSTER NODES', 'MEMORY DOCTOR'];

const tooLarge = () => new Fault('too-large', 'The reply is over 2 MB. Ask for less, or open the key on the Keys tab.');

function keysOf({ name, args, named }: CheckedCommand, specs: CommandSpec[]): Buffer[] {
  const words = name.split(' ');
  const positions = keyPositionsOf(specs).get(words[0]?.toLowerCase() ?? '');
  if (!positions) return named.key ? [named.key] : [];
  const keys = keysAmong([...words.map((word) => Buffer.from(word)), ...args], positions);
  if (keys.length <= MAX_KEYS) return keys;
  throw new Fault('bad-request', `The console takes at most ${MAX_KEYS} keys a command. Send them in parts.`);
}

/** Gives the bytes that the command is expected to make the server hold. */
async function refuseHarm(reader: Reader, checked: CheckedCommand, keys: Buffer[], db: number): Promise<number> {
  const [key] = keys;
  const bytes = key && (await COSTS.get(checked.name)?.({ ...checked, key, keys, sizes: new Sizes(reader, db) }));
  if (!bytes) return 0;
  const refusal = noRoomFor(`The result of ${checked.name}`, bytes, await reader.room(true));
  if (refusal) throw new Fault('bad-request', refusal.message);
  // What a change takes out of a key would be lost with its reply.
  const most = checked.changes ? MAX_REPLY_BYTES : MAX_ESTIMATED_BYTES;
  if (bytes > most && !SELECTIVE.includes(checked.name)) throw tooLarge();
  return bytes;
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

async function answer(reader: Reader, checked: CheckedCommand, keys: Buffer[], db: number): Promise<string[]> {
  const { name, args, changes } = checked;
  const bytes = await refuseHarm(reader, checked, keys, db);
  if (name === 'SCAN' && (await reader.room(true)).wholeBytes < Infinity) {
    return linesOf(await scanInSteps(reader, checked, db));
  }
  const [first = '', ...sub] = name.split(' ');
  const sent = command(first === 'DEL' ? 'UNLINK' : first, ...sub, ...args);
  // A long read of one key is a hit. It ends its pipeline, so that polls need not wait for it to arrive.
  const isLong = !changes && keys.length === 1 && bytes > LONG_REPLY_BYTES;
  const sending = isLong ? reader.send([{ ...sent, found: () => true }]) : sendCounted(reader, [sent], keys.length);
  const [said] = await (changes ? sentOnce('change', sending) : sending).catch((error: unknown) => {
    throw isFault(error, 'too-large') && !changes ? tooLarge() : error;
  });
  const reply = answerOf(said, sent.args[0], reader.address);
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
  commands: async () => commandListOf(await link.commands.specs()),
  async run(checked, db = defaultDb) {
    const keys = keysOf(checked, await link.commands.specs());
    const own = await link.separateConnection();
    const reader = link.reads.readerOn(own);
    const send: Sender['send'] = (commands) => reader.send(commands, { db, maxReplyBytes: MAX_REPLY_BYTES });
    try {
      return consoleReplyOf(await answer({ ...reader, send }, checked, keys, db));
    } catch (error) {
      // Keys are measured one by one, so each node would otherwise name the other.
      const isElsewhere = isFault(error, 'rejected') && /belongs to|CROSSSLOT/.test(error.message);
      if (!isElsewhere || new Set(keys.map((key) => slotOf(key))).size < 2) throw error;
      throw new Fault(
        'rejected',
        'On Redis Cluster, the keys of one command must share a slot. Send one command for each, or use the Keys tab.',
      );
    } finally {
      own.drop(new Fault('cancelled', 'The command has ended.'));
    }
  },
});
