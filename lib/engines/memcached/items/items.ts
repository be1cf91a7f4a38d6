import type { FactName, KeyFacts, StoredValue } from '@/lib/engines/cache-node';
import { type KeyOutcome, withOutcomes } from '@/lib/engines/key-outcomes';
import type { OwnTraffic } from '@/lib/engines/reading';
import { mapBatches } from '@/lib/model/batches';
import { Fault, isFault } from '@/lib/model/fault';
import { speaksMeta } from '../identity';
import type { Link } from '../link';
import type { Command } from '../pipeline';
import { binaryGet } from './binary-get';
import { batchOf, countRead, deleteReplies, describeCommand, getCommand, type Item } from './item-commands';
import { classicWordOf, deleteRequest, plainWordOf, type WireKey, wireKeyOf } from './wire-key';

/** Small enough that a poll waits only a millisecond or so behind one batch. */
const BATCH_KEYS = 500;

/** All that a server without meta commands tells of a key. */
const EXISTS: KeyFacts = { type: 'string', bytes: null, ttlSec: null, idleSec: null, slab: null, fetched: null };

const hasMeta = async (link: Link) => speaksMeta((await link.probed()).identity);

/** Takes keys that are already addressed, so that one which cannot be refuses the request before any of it is sent. */
const inBatches = <K, T>(link: Link, keys: K[], commandOf: (key: K) => Command<T>): Promise<T[]> =>
  mapBatches(keys, BATCH_KEYS, (batch) => link.send(batchOf(batch.map(commandOf))));

async function factsOf(link: Link, keys: WireKey[], own: OwnTraffic): Promise<(KeyFacts | null)[]> {
  if (await hasMeta(link)) return (await inBatches(link, keys, describeCommand)).map((found) => found?.facts ?? null);
  // Reading a key is then the only way to learn that it is there.
  const items = await mapBatches(keys.map(classicWordOf), BATCH_KEYS, (words) =>
    Promise.all(words.map((word) => link.fetch(getCommand(word, 0, own), null))),
  );
  return items.map((item) => item && EXISTS);
}

export async function describeKeys(
  link: Link,
  keys: Buffer[],
  asked: readonly FactName[],
  own: OwnTraffic,
): Promise<(KeyFacts | null)[]> {
  return (await factsOf(link, keys.map(wireKeyOf), own)).map(
    (facts) =>
      facts && {
        ...facts,
        type: asked.includes('type') ? facts.type : null,
        bytes: asked.includes('bytes') ? facts.bytes : null,
        ttlSec: asked.includes('ttl') ? facts.ttlSec : null,
        idleSec: asked.includes('idle') ? facts.idleSec : null,
      },
  );
}

export async function deleteKeys(link: Link, names: Buffer[], own: OwnTraffic): Promise<boolean[]> {
  const keys = names.map(wireKeyOf);
  const requests = (await hasMeta(link))
    ? keys.map(deleteRequest)
    : keys.map((key) => `delete ${classicWordOf(key)}\r\n`);
  const outcomes: KeyOutcome[] = keys.map(() => null);
  try {
    for (let at = 0; at < keys.length; at += BATCH_KEYS) {
      const batch = requests.slice(at, at + BATCH_KEYS);
      await link.send({ request: batch.join(''), reply: deleteReplies(outcomes, at, batch.length, own) });
    }
    return outcomes.map(Boolean);
  } catch (error) {
    throw isFault(error) ? withOutcomes(error, outcomes) : error;
  }
}

async function getItem(
  link: Link,
  key: WireKey,
  maxBytes: number,
  own: OwnTraffic,
  bytes: number | null,
): Promise<Item | null> {
  const word = plainWordOf(key);
  if (word !== null) return link.fetch(getCommand(word, maxBytes, own), bytes);
  if (link.known.settings.binding_protocol === 'ascii') {
    throw new Fault(
      'unsupported',
      "This key holds a space, a line break or a zero byte, and the server's binary protocol is off (-B ascii or -Y). Only mg could read it, and that can take the application's recache token.",
    );
  }
  // Each takes a socket, so each goes alone.
  return link.lane.read(Infinity, (counted) =>
    binaryGet(link.dialer, key.bytes, maxBytes, (found) => {
      countRead(own, found);
      counted();
    }),
  );
}

function storedValueOf(item: Item | null, facts: KeyFacts): StoredValue | null {
  if (!item) return null;
  const { data, length, flags, cas } = item;
  // With -C, every item's CAS is 0.
  const version = cas === undefined || cas === '0' ? null : cas;
  return { ...facts, flags, version, data, length, truncated: data.length < length };
}

export async function readValue(link: Link, name: Buffer, limit: number, own: OwnTraffic): Promise<StoredValue | null> {
  const key = wireKeyOf(name);
  const maxBytes = Math.max(0, limit);
  if (!(await hasMeta(link)))
    return storedValueOf(await link.fetch(getCommand(classicWordOf(key), maxBytes, own), null), EXISTS);
  // Asked first, so that a node without the key counts no miss, and the idle time is not that of our own read.
  const before = await link.send(describeCommand(key));
  if (!before) return null;
  const item = await getItem(link, key, maxBytes, own, before.facts.bytes);
  const described = item && item.cas !== before.cas ? await link.send(describeCommand(key)) : before;
  return storedValueOf(item, described?.facts ?? EXISTS);
}
