import type { FactName, KeyFacts } from '@/lib/engines/cache-node';
import { type KeyOutcome, movedFault, movedToOf, withOutcomes } from '@/lib/engines/key-outcomes';
import { batchesOf } from '@/lib/model/batches';
import type { Fault } from '@/lib/model/fault';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import type { Sender } from '../connection';
import { batchesWithin, type Reader } from '../reader';
import { type Command, command, faultOf, isError, numberOf, type Reply, refusalOf, textOf, wasRun } from '../replies';
import { redirectOf, sendKeyed } from '../topology/redirects';

/** Short pipelines let a poll, and the application's commands, in between. */
const BATCH_KEYS = 250;
/** A lookup and its reply, without the key's name. */
export const LOOKUP_BYTES = 32;

export const UNKNOWN_FACTS: Readonly<KeyFacts> = {
  type: null,
  bytes: null,
  ttlSec: null,
  idleSec: null,
  slab: null,
  fetched: null,
};

interface Lookup {
  args(key: Buffer): Command['args'];
  found(reply: Reply): boolean;
  /** Whether Redis counts it as a hit or a miss. */
  counted: boolean;
  read(reply: Reply): Partial<KeyFacts>;
}

/** None of these resets a key's idle time. */
export const LOOKUPS: Record<FactName | 'exists', Lookup> = {
  exists: { args: (key) => ['EXISTS', key], found: (reply) => reply !== 0, counted: true, read: () => ({}) },
  type: {
    args: (key) => ['TYPE', key],
    found: (reply) => textOf(reply) !== 'none',
    counted: true,
    read: (reply) => ({ type: textOf(reply) }),
  },
  bytes: {
    args: (key) => ['MEMORY', 'USAGE', key],
    found: (reply) => reply !== null,
    counted: false,
    read: (reply) => ({ bytes: numberOf(reply) }),
  },
  ttl: {
    args: (key) => ['PTTL', key],
    found: (reply) => reply !== -2,
    counted: true,
    read: (reply) => ({ ttlSec: reply === -1 ? NEVER_EXPIRES : Math.ceil(Number(reply) / 1000) }),
  },
  // Under an LFU policy this fails, but only after it has found the key and counted a hit.
  idle: {
    args: (key) => ['OBJECT', 'IDLETIME', key],
    found: (reply) => reply !== null,
    counted: true,
    read: (reply) => ({ idleSec: numberOf(reply) }),
  },
};

const SHARED_REFCOUNT = 2 ** 31 - 1;

/** Follows `idle`. All keys that hold the same small integer share one object, whose idle time is no key's. */
const SHARING: Lookup = {
  ...LOOKUPS.idle,
  args: (key) => ['OBJECT', 'REFCOUNT', key],
  read: (reply) => (reply === SHARED_REFCOUNT ? { idleSec: null } : {}),
};

export const lookupCommand = ({ args, found, counted }: Lookup, key: Buffer): Command => ({
  args: args(key),
  found: counted ? found : undefined,
});

/** undefined when the server withheld every answer, so that not even the key's existence is known. */
function factsOf(lookups: Lookup[], replies: Reply[], address: string): KeyFacts | null | undefined {
  let facts: KeyFacts | undefined;
  for (const [at, lookup] of lookups.entries()) {
    const reply = replies[at] ?? null;
    if (!isError(reply)) {
      if (!lookup.found(reply)) return null;
      facts = Object.assign(facts ?? { ...UNKNOWN_FACTS }, lookup.read(reply));
    } else if (!wasRun(reply) && !refusalOf(reply, 'TYPE') && !redirectOf(reply, address)) {
      throw faultOf(reply, 'a key lookup', address);
    }
  }
  return facts;
}

export async function describeKeys(
  connection: Reader,
  keys: Buffer[],
  db: number,
  facts: readonly FactName[],
): Promise<(KeyFacts | null)[]> {
  const look = async (batch: Buffer[], lookups: Lookup[]) => {
    const commands = batch.flatMap((key) => lookups.map((lookup) => lookupCommand(lookup, key)));
    const replies = await sendKeyed(connection, commands, { db });
    const each = lookups.length;
    return batch.map((_, at) => factsOf(lookups, replies.slice(at * each, (at + 1) * each), connection.address));
  };
  const wanted = facts.flatMap((fact) => (fact === 'idle' ? [LOOKUPS.idle, SHARING] : LOOKUPS[fact]));
  const described: (KeyFacts | null)[] = [];
  const bytesOf = (key: Buffer) => (key.length + LOOKUP_BYTES) * wanted.length;
  for await (const batch of batchesWithin(connection, keys, bytesOf, BATCH_KEYS)) {
    const answers = await look(batch, wanted);
    const unsure = batch.filter((_, at) => answers[at] === undefined);
    const existing = unsure.length > 0 ? await look(unsure, [LOOKUPS.exists]) : [];
    for (const answer of answers) {
      // Keys outside a user's ACL patterns, or that have moved to another node, keep their row with nothing known.
      const settled = answer === undefined ? existing.shift() : answer;
      described.push(settled === undefined ? { ...UNKNOWN_FACTS } : settled);
    }
  }
  return described;
}

/** One key to a command: Redis Cluster refuses an UNLINK that spans slots, and each key needs its own answer. */
export async function unlinkKeys(connection: Sender, keys: Buffer[], db: number): Promise<boolean[]> {
  const { address } = connection;
  const outcomes: KeyOutcome[] = [];
  const partly = (fault: Fault) => {
    const count = outcomes.filter((outcome) => outcome === true).length;
    const partial = withOutcomes(fault, outcomes);
    if (count > 0) partial.message += ` ${count} of the ${keys.length} keys were deleted.`;
    return partial;
  };
  for (const batch of batchesOf(keys, BATCH_KEYS)) {
    const commands = batch.map((key) => command('UNLINK', key));
    const replies = await sendKeyed(connection, commands, { db }).catch((fault: Fault) =>
      Promise.reject(partly(fault)),
    );
    for (const reply of replies) {
      const movedTo = redirectOf(reply, address);
      if (movedTo) outcomes.push({ movedTo });
      else outcomes.push(isError(reply) ? null : reply === 1);
    }
    const error = replies.filter(isError).find((reply) => !redirectOf(reply, address));
    if (error) throw partly(faultOf(error, 'UNLINK', address));
  }
  const movedTo = outcomes.map(movedToOf).find(Boolean);
  if (movedTo) throw movedFault(address, movedTo, outcomes);
  return outcomes.map((outcome) => outcome === true);
}
