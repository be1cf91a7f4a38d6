import type { OfferedCommands } from '@/lib/engines/node-tools';
import type { CommandHelp } from '@/lib/model/tools';
import type { CommandSpec } from '../command-table';
import { redisCommands } from './console-commands';
import { refusalBy } from './console-refusals';

const SUBJECTS: Record<string, string> = {
  '@string': 'a string',
  '@bitmap': 'a bitmap',
  '@hash': 'a hash',
  '@list': 'a list',
  '@set': 'a set',
  '@sortedset': 'a sorted set',
  '@stream': 'a stream',
  '@hyperloglog': 'a HyperLogLog',
};

function helpOf({ name, arity, traits, keys }: CommandSpec): CommandHelp {
  const named = name.split(' ').length;
  const args = Array.from({ length: Math.max(0, Math.abs(arity) - named) }, (_, at) =>
    keys?.first === named + at && keys.last !== 0 ? 'key' : 'argument',
  );
  const subject = Object.entries(SUBJECTS).find(([category]) => traits.has(category))?.[1] ?? 'a key';
  const writes = traits.has('write');
  return {
    name,
    usage: [...args, ...(arity < 0 ? ['...'] : [])].join(' '),
    help: `${writes ? 'Change' : 'Read from'} ${subject}`,
    needs: writes ? 'operator' : 'inspector',
  };
}

/** The console's own rules, and a verdict on each other command that the server reports. */
export function commandListOf(specs: CommandSpec[]): OfferedCommands {
  const reported = new Map(specs.flatMap((spec) => [spec, ...spec.subcommands]).map((spec) => [spec.name, spec]));
  const ruled = new Set([
    ...redisCommands.allowed.map(({ name }) => name),
    ...redisCommands.refused.flatMap(({ names }) => names.split(',')),
  ]);
  const allowed = redisCommands.allowed.map(
    (one): CommandHelp => (reported.get(one.name)?.traits.has('write') ? { ...one, needs: 'operator' } : one),
  );
  const refused = [...redisCommands.refused];
  const subcommands = allowed.map(({ name }) => name).filter((name) => name.includes(' '));
  const containerOf = (name: string) => name.split(' ')[0] ?? '';
  for (const spec of reported.values()) {
    if (ruled.has(spec.name) || ruled.has(containerOf(spec.name))) continue;
    const known = subcommands.filter((name) => name.startsWith(`${spec.name} `));
    const why = known.length > 0 ? `runs only with some subcommands. Use ${known.join(', ')}.` : refusalBy(spec);
    if (why) refused.push({ names: spec.name, why });
    else allowed.push(helpOf(spec));
  }
  // Redis 6 reports a container alone. What is not reported may still be tried: hosted services list too little.
  const isThere = ({ name }: CommandHelp) =>
    specs.length === 0 || reported.has(name) || reported.get(containerOf(name))?.subcommands.length === 0;
  return { allowed, refused, offered: allowed.filter(isThere) };
}
