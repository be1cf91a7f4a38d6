import { Fault, isFault } from '@/lib/model/fault';
import type { RedisConnection } from './connection';
import { batchesWithin, type Reader, type Reads } from './reader';
import { command, numberOf, pairsOf, type Reply, textOf } from './replies';

/** What a server says of one of its commands. Positions count from the command's name, which is 0. */
export interface CommandSpec {
  /** In capitals, with its subcommand: `XINFO STREAM`. */
  name: string;
  /** The words that it takes, its name included. Negative for at least that many. */
  arity: number;
  /** Its flags, and its ACL categories with their `@`. */
  traits: ReadonlySet<string>;
  /** A negative `last` counts from the end, and `countAt` is the argument that says how many keys follow it. */
  keys: { first: number; last: number; step: number; countAt?: number } | null;
  /** What it does with its first key, such as `access`. Redis 6 does not say. */
  keyFlags: string[];
  /** Redis 6 reports none. */
  subcommands: CommandSpec[];
}

const listOf = (reply: Reply | undefined): Reply[] => (Array.isArray(reply) ? reply : []);
const textsOf = (reply: Reply | undefined) => listOf(reply).flatMap((one) => textOf(one) ?? []);
const fieldOf = (map: Reply | undefined, name: string) => pairsOf(map).find(([key]) => textOf(key) === name)?.[1];

function countedKeysOf(keySpec: Reply): { step: number; countAt: number } | [] {
  const numberIn = (part: string, name: string) => numberOf(fieldOf(fieldOf(fieldOf(keySpec, part), 'spec'), name));
  const [begin, count] = [numberIn('begin_search', 'index'), numberIn('find_keys', 'keynumidx')];
  if (begin === null || count === null || numberIn('find_keys', 'firstkey') !== count + 1) return [];
  return { step: numberIn('find_keys', 'keystep') || 1, countAt: begin + count };
}

/** One entry of the reply to COMMAND: seven fields from Redis 6, and ten from Redis 7. */
export function specsOf(entry: Reply): CommandSpec[] {
  const [name, arity, flags, first, last, step, categories, , keySpecs, subcommands] = listOf(entry);
  const text = textOf(name);
  if (text === null || typeof arity !== 'number') return [];
  const keyFlags = textsOf(fieldOf(listOf(keySpecs)[0], 'flags'));
  const range = { first: numberOf(first) || 1, last: numberOf(last) ?? 0, step: numberOf(step) || 1 };
  const [counted] = listOf(keySpecs).flatMap(countedKeysOf);
  const hasKeys = (numberOf(first) || counted) && !keyFlags.includes('not_key');
  return [
    {
      name: text.replace('|', ' ').toUpperCase(),
      arity,
      traits: new Set([...textsOf(flags), ...textsOf(categories)]),
      keys: hasKeys ? { ...range, ...counted } : null,
      keyFlags,
      subcommands: listOf(subcommands).flatMap(specsOf),
    },
  ];
}

/** Redis 6 has no flag for it, but gives such a command no category. */
export const isFromModule = ({ name, traits }: CommandSpec): boolean =>
  traits.has('module') || name.includes('.') || ![...traits].some((trait) => trait.startsWith('@'));

const ENTRY_BYTES = 500;
/** A module can be loaded, or an ACL changed, without a reconnect. */
const LIFE_MS = 5 * 60_000;

/** Redis 7's whole table is more than a full node has room for, so it comes in pieces. Redis 6's is small. */
async function askSpecs(reader: Reader): Promise<CommandSpec[]> {
  const names = textsOf((await reader.send([command('COMMAND', 'LIST')]))[0]);
  if (names.length === 0) return listOf((await reader.send([command('COMMAND')]))[0]).flatMap(specsOf);
  const bytesOf = (name: string) => ENTRY_BYTES * (1 + names.filter((one) => one.startsWith(`${name}|`)).length);
  const tops = names.filter((name) => !name.includes('|'));
  const specs: CommandSpec[] = [];
  for await (const batch of batchesWithin(reader, tops, bytesOf, tops.length)) {
    specs.push(...listOf((await reader.send([command('COMMAND', 'INFO', ...batch)]))[0]).flatMap(specsOf));
  }
  return specs;
}

interface Link {
  reads: Reads;
  connection(): Promise<RedisConnection>;
  separateConnection(): Promise<RedisConnection>;
}

/** A node's commands, asked for when first needed and again after a reconnect. */
export class CommandTable {
  private known: { on: RedisConnection; until: number; specs: Promise<CommandSpec[]> } | null = null;

  constructor(private readonly link: Link) {}

  /** Empty where COMMAND is denied, renamed or not answered. */
  async specs(): Promise<CommandSpec[]> {
    const on = await this.link.connection();
    if (this.known?.on === on && performance.now() < this.known.until) return this.known.specs;
    const specs = this.ask().catch((error: unknown) => {
      this.known = null;
      if (isFault(error)) return [];
      throw error;
    });
    this.known = { on, until: performance.now() + LIFE_MS, specs };
    return specs;
  }

  private async ask(): Promise<CommandSpec[]> {
    const own = await this.link.separateConnection();
    try {
      return await askSpecs(this.link.reads.readerOn(own));
    } finally {
      own.drop(new Fault('cancelled', 'The commands have been read.'));
    }
  }
}
