import type { CommandHelp } from '@/lib/model/tools';

const normal = (line: string) => line.trimStart().replace(/\s+/g, ' ').toLowerCase();

/** The commands that the line could still become. */
export const completionsOf = (commands: CommandHelp[], line: string): CommandHelp[] =>
  commands.filter(({ name }) => name.toLowerCase().startsWith(normal(line)));

/** The command that the line already is: the longest name that it starts with. */
export const commandOf = (commands: CommandHelp[], line: string): CommandHelp | undefined =>
  commands
    .filter(({ name }) => `${normal(line)} `.startsWith(`${name.toLowerCase()} `))
    .sort((a, b) => b.name.length - a.name.length)[0];

/** What Tab makes of the line: as much as all of its completions share. null if that adds nothing. */
export function completed(commands: CommandHelp[], line: string): string | null {
  const names = completionsOf(commands, line).map(({ name }) => `${name} `);
  let shared = names[0] ?? '';
  while (!names.every((name) => name.startsWith(shared))) shared = shared.slice(0, -1);
  return shared.length > normal(line).length ? shared : null;
}
