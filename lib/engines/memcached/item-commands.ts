import type { KeyFacts } from '@/lib/engines/cache-node';
import type { OwnTraffic } from '@/lib/engines/reading';
import type { Fault } from '@/lib/model/fault';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import type { Command } from './pipeline';
import { badReply, isRefusal, replyFault } from './reply-faults';
import { LINE, type Reply } from './reply-reader';
import { figureOf } from './stats';
import { debugRequest, metaRequest, type WireKey } from './wire-key';

/** The most that `-I` allows. */
const MAX_ITEM_BYTES = 1024 ** 3;

export interface Description {
  facts: KeyFacts;
  cas: string | undefined;
}

export interface Item {
  data: Buffer;
  length: number;
  /** The meta flags of the reply, by letter. */
  flags: Map<string, string>;
}

/** Sends the commands in one write. A refusal waits until every reply is read, to keep the connection in step. */
export function batchOf<T>(commands: Command<T>[]): Command<T[]> {
  function* reply(): Reply<T[]> {
    const results: T[] = [];
    let refusal: Fault | undefined;
    for (const command of commands) {
      try {
        results.push(yield* command.reply);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        refusal ??= error;
      }
    }
    if (refusal) throw refusal;
    return results;
  }
  return { request: commands.map(({ request }) => request).join(''), reply: reply() };
}

function* describeReply(key: WireKey): Reply<Description | null> {
  let line = yield LINE;
  if (line === 'EN') return null;
  if (!line.startsWith('ME ')) throw replyFault(line, 'me');
  // A key stored through the binary protocol is echoed raw, with any line breaks that it holds.
  if (key.isBase64 && !line.startsWith(`ME ${key.word} `)) {
    for (const byte of key.bytes) if (byte === 0x0a) line = yield LINE;
  }
  const start = line.lastIndexOf(' exp=');
  if (start < 0) throw badReply('a description of a key without its expiry');
  const fields = new URLSearchParams(line.slice(start + 1).replaceAll(' ', '&'));
  const figure = (name: string) => figureOf(fields.get(name) ?? undefined);
  const exp = figure('exp');
  const facts = {
    type: 'string',
    bytes: figure('size'),
    // Before 1.6.24 the seconds left are negated, so there a key in its last second reads as never expiring.
    ttlSec: exp === -1 ? NEVER_EXPIRES : exp && Math.abs(exp),
    idleSec: figure('la'),
    slab: figure('cls'),
    fetched: fields.has('fetch') ? fields.get('fetch') === 'yes' : null,
  };
  return { facts, cas: fields.get('cas') ?? undefined };
}

/** `me` counts as neither hit nor miss, and leaves the item as it is. */
export const describeCommand = (key: WireKey): Command<Description | null> => ({
  request: debugRequest(key),
  reply: describeReply(key),
});

function* getReply(maxBytes: number, own: OwnTraffic): Reply<Item | null> {
  const line = yield LINE;
  const [status, declared = '', ...words] = line.split(' ');
  if (status !== 'EN' && status !== 'VA') throw replyFault(line, 'mg');
  own.ops++;
  own[status === 'EN' ? 'misses' : 'hits']++;
  if (status === 'EN') return null;
  const length = Number(declared);
  if (!/^\d+$/.test(declared) || length > MAX_ITEM_BYTES) throw badReply('a value of an impossible length');
  const data = Buffer.alloc(Math.min(length, maxBytes));
  yield { length, into: data };
  return { data, length, flags: new Map(words.map((word) => [word.charAt(0), word.slice(1)])) };
}

/** `u` keeps the item's place in the LRU, its last access and its fetched bit. */
export const getCommand = (key: WireKey, maxBytes: number, own: OwnTraffic): Command<Item | null> => ({
  request: metaRequest('mg', key, 'v f t c u'),
  reply: getReply(maxBytes, own),
});

function* deleteReply(own: OwnTraffic, countsWhenDone: boolean): Reply<boolean> {
  const line = yield LINE;
  const status = /^(HD|OK|NF|EX)( |$)/.exec(line)?.[1];
  if (!status) throw replyFault(line, 'md');
  const done = status === 'HD' || status === 'OK';
  if (countsWhenDone || !done) own.ops++;
  return done;
}

export const deleteCommand = (key: WireKey, own: OwnTraffic): Command<boolean> => ({
  request: metaRequest('md', key, 'O1'),
  reply: deleteReply(own, true),
});

/** Marks an item stale unless it has changed. The server counts this as a delete only when it fails. */
export const invalidateCommand = (key: WireKey, cas: string, own: OwnTraffic): Command<boolean> => ({
  request: metaRequest('md', key, `I C${cas}`),
  reply: deleteReply(own, false),
});
