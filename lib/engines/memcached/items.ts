import type { FactName, KeyFacts, StoredValue } from '@/lib/engines/cache-node';
import type { OwnTraffic } from '@/lib/engines/reading';
import { batchOf, deleteCommand, describeCommand, getCommand, invalidateCommand } from './item-commands';
import type { Link } from './link';
import type { Command } from './pipeline';
import { figureOf } from './stats';
import { type WireKey, wireKeyOf } from './wire-key';

/** Small enough that a poll waits only a millisecond or so behind one batch. */
const BATCH_KEYS = 500;

async function inBatches<T>(link: Link, keys: Buffer[], commandOf: (key: WireKey) => Command<T>): Promise<T[]> {
  // A key that cannot be addressed refuses the whole request, before any of it is sent.
  const wireKeys = keys.map(wireKeyOf);
  const results: T[] = [];
  for (let at = 0; at < wireKeys.length; at += BATCH_KEYS) {
    results.push(...(await link.send(batchOf(wireKeys.slice(at, at + BATCH_KEYS).map(commandOf)))));
  }
  return results;
}

export async function describeKeys(
  link: Link,
  keys: Buffer[],
  asked: readonly FactName[],
): Promise<(KeyFacts | null)[]> {
  const descriptions = await inBatches(link, keys, describeCommand);
  return descriptions.map((description) => {
    if (!description) return null;
    const { facts } = description;
    return {
      ...facts,
      type: asked.includes('type') ? facts.type : null,
      bytes: asked.includes('bytes') ? facts.bytes : null,
      ttlSec: asked.includes('ttl') ? facts.ttlSec : null,
      idleSec: asked.includes('idle') ? facts.idleSec : null,
    };
  });
}

export const deleteKeys = (link: Link, keys: Buffer[], own: OwnTraffic): Promise<boolean[]> =>
  inBatches(link, keys, (key) => deleteCommand(key, own));

/**
 * Only `mg` reads without bumping the LRU, and any `mg` of a stale item wins the right to recache it, which the
 * application would then wait for in vain. Marking the item stale again puts that token back, under a new CAS.
 */
async function returnRecacheToken(link: Link, key: WireKey, cas: string, own: OwnTraffic): Promise<string> {
  const [returned, after] = await Promise.all([
    link.send(invalidateCommand(key, cas, own)),
    link.send(describeCommand(key)),
  ]);
  return (returned && after?.cas) || cas;
}

export async function readValue(
  link: Link,
  name: Buffer,
  maxBytes: number,
  own: OwnTraffic,
): Promise<StoredValue | null> {
  const key = wireKeyOf(name);
  // Asked first, so that a node without the key counts no miss.
  const description = await link.send(describeCommand(key));
  const item = description && (await link.send(getCommand(key, Math.max(0, maxBytes), own)));
  if (!description || !item) return null;
  const { data, length, flags } = item;
  let cas = flags.get('c');
  if (cas !== undefined && flags.has('W')) cas = await returnRecacheToken(link, key, cas, own);
  return {
    ...description.facts,
    ttlSec: figureOf(flags.get('t')),
    flags: figureOf(flags.get('f')),
    // With -C, every item's CAS is 0.
    version: cas === undefined || cas === '0' ? null : cas,
    data,
    length,
    truncated: data.length < length,
  };
}
