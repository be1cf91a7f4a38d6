import type { CacheNode } from '@/lib/engines/cache-node';
import { memcachedCommands } from '@/lib/engines/memcached/tools/console-commands';
import type { CommandList } from '@/lib/engines/node-tools';
import { keyPositionsOf, keysAmong } from '@/lib/engines/redis/capture/key-positions';
import { redisCommands } from '@/lib/engines/redis/tools/console-commands';
import { isFault } from '@/lib/model/fault';
import { keyNameOf } from '@/lib/model/key-name';
import type { CommandHelp } from '@/lib/model/tools';
import { toolOf } from '../offered';
import { wordsOf } from './command-line';

const MAX_RECORDED_KEY_BYTES = 250;
/** No command runs with more. */
const MAX_RECORDED_KEYS = 100;
const KEY_POSITIONS = keyPositionsOf([]);

type Found = { name: string; args: Buffer[] } & ({ command: CommandHelp } | { command: null; why: string });

/** The entry whose name is exactly the first two words, or else the first. */
export function findCommand({ allowed, refused }: CommandList, words: Buffer[]): Found | null {
  for (const count of [2, 1]) {
    const typed = words.slice(0, count).map((word) => word.toString('latin1').toLowerCase());
    if (typed.length < count || typed.some((word) => word.includes(' '))) continue;
    const isTyped = (name: string) => name.toLowerCase() === typed.join(' ');
    const args = words.slice(count);
    const command = allowed.find(({ name }) => isTyped(name));
    if (command) return { name: command.name, args, command };
    for (const { names, why } of refused) {
      const name = names.split(',').find(isTyped);
      if (name) return { name, args, command: null, why };
    }
  }
  return null;
}

/**
 * Read-only mode and the audit log judge a line by the lists of all engines, so that a node that is down does not
 * keep them waiting. The node is asked only about a name that is on none.
 */
async function readingsOf(line: string, cache?: CacheNode): Promise<Found[]> {
  try {
    const words = wordsOf(line);
    const known = [memcachedCommands, redisCommands].flatMap((list) => findCommand(list, words) ?? []);
    if (known.length > 0 || !cache) return known;
    return [findCommand(await (await toolOf(cache, 'console')).commands(), words) ?? []].flat();
  } catch (error) {
    if (isFault(error)) return [];
    throw error;
  }
}

export const changesSomething = async (line: string, cache?: CacheNode): Promise<boolean> =>
  (await readingsOf(line, cache)).some(({ command }) => command?.needs === 'operator');

function keysIn({ name, args, command }: Found): Buffer[] {
  if (!command) return [];
  const positions = memcachedCommands.allowed.includes(command) ? undefined : KEY_POSITIONS.get(name.toLowerCase());
  // Where keys and values do not pair up, a value that lacks its quotes would pass for a key.
  if (positions && args.length % positions.step === 0) return keysAmong([Buffer.from(name), ...args], positions);
  return /^(key|channel)/.test(command.usage) ? args.slice(0, 1) : [];
}

/** The command's name and its keys or channel. A word that is on no list is not recorded: it could be a pasted secret. */
export async function recordOf(line: string, cache?: CacheNode): Promise<string> {
  const [found] = await readingsOf(line, cache);
  if (!found) return 'an unknown command';
  const keys = keysIn(found).slice(0, MAX_RECORDED_KEYS);
  return [found.name.toUpperCase(), ...keys.map((key) => keyNameOf(key.subarray(0, MAX_RECORDED_KEY_BYTES)))].join(' ');
}
