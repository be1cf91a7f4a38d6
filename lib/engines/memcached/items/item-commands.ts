import type { KeyFacts } from '@/lib/engines/cache-node';
import type { KeyOutcome } from '@/lib/engines/key-outcomes';
import type { OwnTraffic } from '@/lib/engines/reading';
import type { Fault } from '@/lib/model/fault';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import type { Figure } from '@/lib/model/metrics';
import type { Command } from '../pipeline';
import { badReply, isRefusal, replyFault } from '../reply-faults';
import { LINE, type Reply } from '../reply-reader';
import { figureOf } from '../stats';
import { debugRequest, type WireKey } from './wire-key';

/** The most that `-I` allows. */
export const MAX_ITEM_BYTES = 1024 ** 3;

export interface Description {
  facts: KeyFacts;
  cas: string | undefined;
}

export interface Item {
  data: Buffer;
  length: number;
  flags: Figure;
  cas: string | undefined;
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

export function countRead(own: OwnTraffic, hit: boolean): void {
  own.ops++;
  own[hit ? 'hits' : 'misses']++;
}

function* getReply(maxBytes: number, own: OwnTraffic): Reply<Item | null> {
  const line = yield LINE;
  if (line !== 'END' && !line.startsWith('VALUE ')) throw replyFault(line, 'gets');
  countRead(own, line !== 'END');
  if (line === 'END') return null;
  const [, , flags, declared = '', cas] = line.split(' ');
  const length = Number(declared);
  if (!/^\d+$/.test(declared) || length > MAX_ITEM_BYTES) throw badReply('a value of an impossible length');
  const data = Buffer.alloc(Math.min(length, maxBytes));
  yield { length, into: data };
  if ((yield LINE) !== 'END') throw badReply('more than the one value that it was asked for');
  return { data, length, flags: figureOf(flags), cas };
}

/**
 * `gets` marks the item as read. `mg` need not, but any `mg` of a stale item wins the right to recache it, which the
 * application would then wait for in vain, and nothing tells beforehand whether an item is stale.
 */
export const getCommand = (word: string, maxBytes: number, own: OwnTraffic): Command<Item | null> => ({
  request: `gets ${word}\r\n`,
  reply: getReply(maxBytes, own),
});

/** Fills `outcomes` from `start`. One reader serves a whole batch: one for each key costs more than the deletion. */
export function* deleteReplies(outcomes: KeyOutcome[], start: number, count: number, own: OwnTraffic): Reply<void> {
  let refusal: Fault | undefined;
  for (let at = start; at < start + count; at++) {
    const line = yield LINE;
    const found = /^(?:HD|OK|DELETED)(?: |$)/.test(line);
    if (found || /^(?:NF|NOT_FOUND)(?: |$)/.test(line)) {
      outcomes[at] = found;
      own.ops++;
      continue;
    }
    const fault = replyFault(line, 'delete');
    if (!isRefusal(fault)) throw fault;
    refusal ??= fault;
  }
  if (refusal) throw refusal;
}
