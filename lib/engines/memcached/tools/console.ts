import { type CheckedCommand, consoleReplyOf, MAX_SHOWN, type NodeConsole, quoted } from '@/lib/engines/node-tools';
import type { OwnTraffic } from '@/lib/engines/reading';
import { sentOnce } from '@/lib/engines/write-faults';
import { Fault } from '@/lib/model/fault';
import { StatsGroup } from '@/lib/model/stats';
import { statsGroupsOf } from '../capabilities';
import { speaksMeta } from '../identity';
import { countRead, getCommand } from '../items/item-commands';
import { classicWordOf, wireKeyOf } from '../items/wire-key';
import type { Link } from '../link';
import { replyFault } from '../reply-faults';
import { LINE, type Reply } from '../reply-reader';
import { statsCommand } from '../stats';
import { memcachedCommands } from './console-commands';

const ANSWER = /^(VERSION .*|ME .*|EN|STORED|NOT_STORED|DELETED|TOUCHED|NOT_FOUND|\d+ *)$/;

function* oneLine(name: string): Reply<string> {
  const line = yield LINE;
  if (!ANSWER.test(line)) throw replyFault(line, name);
  return line;
}

function wordOf(key: Buffer): string {
  if (key.every((byte) => byte > 0x20 && byte !== 0x7f)) return classicWordOf(wireKeyOf(key));
  throw new Fault('bad-request', 'In the console a key holds no space or control byte. Open it on the Keys tab.');
}

/** A server that rejects a command's first line runs its data as commands, so the line must be beyond doubt. */
function requestOf({ name, args, named: { key, value, bytes } }: CheckedCommand): string {
  const numbers = args.slice(1, value ? -1 : undefined);
  const line = `${[name, ...(key ? [wordOf(key)] : []), ...numbers].join(' ')}\r\n`;
  if (!value) return line;
  if (Number(String(bytes)) === value.length) return `${line}${value.toString('latin1')}\r\n`;
  throw new Fault('bad-request', `The value has ${value.length} bytes, and "bytes" must say so.`);
}

export function consoleOf(link: Link, own: OwnTraffic): NodeConsole {
  async function stats(name: string): Promise<string[]> {
    const group = StatsGroup.parse(name.split(' ')[1] ?? 'general');
    if (!statsGroupsOf(link.known.identity).includes(group)) {
      throw new Fault('unsupported', `This server has no "${name}" that is safe to ask for.`);
    }
    const figures = Object.entries(await link.send(statsCommand(group)));
    return [...figures.map(([stat, value]) => `STAT ${stat} ${value}`), 'END'];
  }

  async function get(key: Buffer, withCas: boolean): Promise<string[]> {
    const item = await link.fetch(getCommand(wordOf(key), MAX_SHOWN, own), null);
    if (!item) return ['END'];
    return [`VALUE ${key} ${item.flags} ${item.length}${withCas ? ` ${item.cas}` : ''}`, quoted(item.data), 'END'];
  }

  async function linesOf(command: CheckedCommand): Promise<string[]> {
    const { name, named } = command;
    if (name.startsWith('stats')) return stats(name);
    if (named.key && name.startsWith('get')) return get(named.key, name === 'gets');
    if (name === 'me' && !speaksMeta(link.known.identity)) {
      throw new Fault('unsupported', '"me" needs memcached 1.6.10 or later, with no proxy between. Use get.');
    }
    const sent = link.send({ request: requestOf(command), reply: oneLine(name) });
    if (name === 'me' || name === 'version') return [await sent];
    const answer = await sentOnce('change', sent);
    if (name === 'touch') countRead(own, answer === 'TOUCHED');
    else own.ops++;
    return [answer];
  }

  return {
    commands: async () => ({ ...memcachedCommands, offered: memcachedCommands.allowed }),
    async run(command, db) {
      if (db) throw new Fault('unsupported', link.known.capabilities.databases.reason ?? '');
      return consoleReplyOf(await linesOf(command));
    },
  };
}
