import type { OwnTraffic } from '@/lib/engines/reading';
import { Fault } from '@/lib/model/fault';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { predates, speaksMeta } from '../identity';
import type { Link } from '../link';
import { nullIfRefused, replyFault } from '../reply-faults';
import { LINE, type Reply } from '../reply-reader';
import { statsCommand } from '../stats';
import { countRead } from './item-commands';
import { countWrite, type ItemStore, type Write, type Written } from './item-store';
import { readValue } from './items';
import { classicWordOf, metaWordsOf, plainWordOf, type WireKey, wireKeyOf } from './wire-key';

const META_MODES = { add: 'E', replace: 'R', append: 'A', prepend: 'P', increment: 'I', decrement: 'D' };

const ANSWERS: [RegExp, Written][] = [
  [/^(STORED|TOUCHED|HD|OK|\d+)( |$)/, 'done'],
  [/^(EXISTS|EX)( |$)/, 'exists'],
  [/^(NOT_FOUND|NF)( |$)/, 'missing'],
  [/^(NOT_STORED|NS)( |$)/, 'not-stored'],
  [/^SERVER_ERROR object too large/, 'too-large'],
  [/^SERVER_ERROR out of memory/i, 'out-of-memory'],
  [/^CLIENT_ERROR cannot increment/, 'not-a-number'],
];

function* writeReply(op: Write['op'] | 'delete', own: OwnTraffic): Reply<Written> {
  const line = yield LINE;
  const written = ANSWERS.find(([pattern]) => pattern.test(line))?.[1];
  if (!written) throw replyFault(line, op);
  countWrite(own, op, written);
  return written;
}

function* ttlReply(own: OwnTraffic): Reply<number> {
  const line = yield LINE;
  const ttl = /^(?:HD|OK) .*?\bt(-?\d+)/.exec(line)?.[1];
  if (!ttl && !line.startsWith('EN')) throw replyFault(line, 'mg');
  countRead(own, ttl !== undefined);
  return Number(ttl ?? 0);
}

function classicRequest(word: string, write: Write): string {
  if (write.op === 'touch') return `touch ${word} ${write.exptime}\r\n`;
  if (write.cas && write.op !== 'replace') {
    throw new Fault('unsupported', `Without meta commands, this server cannot check a version during "${write.op}".`);
  }
  if ('by' in write) return `${write.op === 'increment' ? 'incr' : 'decr'} ${word} ${write.by}\r\n`;
  const { op, flags, exptime, data, cas } = write;
  return `${cas ? 'cas' : op} ${word} ${flags} ${exptime} ${data.length}${cas ? ` ${cas}` : ''}\r\n${data.toString('latin1')}\r\n`;
}

function metaRequest(key: WireKey, write: Exclude<Write, { op: 'touch' }>): string {
  const options = `M${META_MODES[write.op]}${write.cas ? ` C${write.cas}` : ''}`;
  if ('by' in write) return `ma ${metaWordsOf(key)} D${write.by} ${options}\r\n`;
  const { data, flags, exptime } = write;
  return `ms ${key.word} ${data.length}${key.isBase64 ? ' b' : ''} F${flags} T${exptime} ${options}\r\n${data.toString('latin1')}\r\n`;
}

export const textStore = (link: Link, own: OwnTraffic): ItemStore => ({
  read: (key, maxBytes) => readValue(link, key, maxBytes, own),

  /** Classic commands come first: an `ms` that finds no memory deletes the item. */
  async write(name, write) {
    const key = wireKeyOf(name);
    const word = speaksMeta((await link.probed()).identity) ? plainWordOf(key) : classicWordOf(key);
    const needsMeta = word === null || (write.cas && write.op !== 'replace' && speaksMeta(link.known.identity));
    const request =
      needsMeta && write.op !== 'touch' ? metaRequest(key, write) : classicRequest(word ?? classicWordOf(key), write);
    return link.send({ request, reply: writeReply(write.op, own) });
  },

  remove: (key, cas) =>
    link.send({ request: `md ${metaWordsOf(wireKeyOf(key))} C${cas}\r\n`, reply: writeReply('delete', own) }),

  // The meta form of a touch is an `mg`, which can take the recache token.
  canTouch: (key) => plainWordOf(wireKeyOf(key)) !== null,

  /** An old `me` shows a key in its last second as never expiring. The token that `mg` may take goes with the item. */
  async confirmTtl(key, ttlSec) {
    if (ttlSec !== NEVER_EXPIRES || !predates(link.known.identity, '1.6.24')) return ttlSec;
    return link.send({ request: `mg ${metaWordsOf(wireKeyOf(key))} t u\r\n`, reply: ttlReply(own) });
  },

  async general() {
    if (!(await link.probed()).capabilities.stats.available) return {};
    return (await link.send(statsCommand('general')).catch(nullIfRefused)) ?? {};
  },
  settings: async () => (await link.probed()).settings,
});
