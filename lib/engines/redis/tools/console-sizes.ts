import { Fault, isFault } from '@/lib/model/fault';
import type { Sender } from '../connection';
import { parseInfo } from '../info';
import { LOOKUPS, lookupCommand } from '../keys/keys';
import { measure } from '../keys/measure';
import { COLLECTIONS } from '../keys/members';
import type { Reader } from '../reader';
import { type Command, command, faultOf, isError, numberOf, type Reply, textOf } from '../replies';

export function answerOf(reply: Reply | undefined, name: string, address: string): Reply {
  if (!isError(reply)) return reply ?? null;
  const home = /^(?:MOVED|ASK) \d+ (\S+)/.exec(reply.message)?.[1];
  if (home) throw new Fault('rejected', `That key belongs to ${home}. Choose that node.`);
  throw faultOf(reply, name, address);
}

/**
 * Nothing says which keys a command counts as hits or misses: some writes do, and a read that fails may not. So the
 * counters are read on both sides of it, in one pipeline, which Redis runs without a break if it arrives whole. In
 * case it does not, no more than `lookups` are taken for our own.
 */
export async function sendCounted(sender: Sender, sent: Command[], lookups: number): Promise<Reply[]> {
  if (lookups === 0) return sender.send(sent);
  const counters = command('INFO', 'stats');
  const looked: Command['looked'] = (pipeline) => {
    const [before, after] = [pipeline[0], pipeline.at(-1)].map((reply) => parseInfo(textOf(reply) ?? '').stats);
    const rise = (stat: string) => Math.max(0, Math.min(lookups, Number(after?.[stat]) - Number(before?.[stat]) || 0));
    return { hits: rise('keyspace_hits'), misses: rise('keyspace_misses') };
  };
  return (await sender.send([counters, ...sent, { ...counters, looked }])).slice(1, -1);
}

/** A key that cannot be measured is left to the command, which says what is wrong with it. */
export const orUnmeasured = (bytes: Promise<number>): Promise<number> =>
  bytes.catch((error: unknown) => {
    if (isFault(error, 'conflict', 'denied', 'unsupported', 'rejected')) return 0;
    throw error;
  });

/** Asks how large keys are, with commands that take the same time at any size. */
export class Sizes {
  constructor(
    private readonly reader: Reader,
    private readonly db: number,
  ) {}

  async ask(...args: Command['args']): Promise<Reply> {
    return answerOf((await sendCounted(this.reader, [{ args }], 1))[0], args[0], this.reader.address);
  }

  /** The sum of the numbers that these commands give. */
  async sum(sent: Command[]): Promise<number> {
    const replies = await sendCounted(this.reader, sent, sent.length);
    const numbers = sent.map(({ args }, at) => numberOf(answerOf(replies[at], args[0], this.reader.address)) ?? 0);
    return numbers.reduce((sum, one) => sum + one, 0);
  }

  /** null where the server will not say. */
  async types(keys: Buffer[]): Promise<(string | null)[]> {
    return (await this.reader.send(keys.map((key) => lookupCommand(LOOKUPS.type, key)))).map(textOf);
  }

  async type(key: Buffer): Promise<string> {
    return textOf(await this.ask('TYPE', key)) ?? 'none';
  }

  /** The members of a collection, or the bytes of a string. */
  length(key: Buffer, type: string): Promise<number> {
    return this.sum([command(COLLECTIONS[type]?.sizeCommand ?? 'STRLEN', key)]);
  }

  /** About how many bytes `count` members take. */
  bytes(key: Buffer, type: string, count: number): Promise<number> {
    const collection = COLLECTIONS[type];
    if (!collection || count <= 0) return Promise.resolve(0);
    return orUnmeasured(
      measure(this.reader, key, this.db, collection).then((size) =>
        size ? Math.min(count, size.total ?? count) * size.memberBytes : 0,
      ),
    );
  }
}
