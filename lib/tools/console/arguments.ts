import type { CheckedCommand } from '@/lib/engines/node-tools';
import { Fault } from '@/lib/model/fault';
import type { CommandHelp } from '@/lib/model/tools';

interface Rule {
  fits(word: string): boolean;
  wanted: string;
}

const whole = (least: number, most: number | bigint, note = ''): Rule => ({
  fits: (word) => /^(0|-?[1-9]\d{0,19})$/.test(word) && BigInt(word) >= least && BigInt(word) <= most,
  wanted: `a whole number from ${least} to ${most}${note}`,
});
const index = whole(-(2 ** 32), 2 ** 32);

/** By the argument's name in a usage. One that is not here may be any bytes. */
const RULES: Record<string, Rule> = {
  flags: whole(0, 2 ** 32 - 1),
  exptime: whole(0, 2_592_000, ': memcached reads more than 30 days as a date'),
  bytes: whole(0, 2 ** 20),
  amount: whole(0, 2n ** 64n - 1n),
  cursor: whole(0, 2n ** 64n - 1n),
  count: whole(1, 1000),
  seconds: whole(1, 2 ** 31),
  milliseconds: whole(1, 2 ** 41),
  offset: whole(0, 2 ** 32),
  skip: whole(0, 100_000),
  start: index,
  stop: index,
  section: { fits: (word) => /^[a-z]+$/i.test(word), wanted: 'the name of a section, such as memory' },
  // Older servers take exponential time over a pattern with many stars.
  pattern: {
    fits: (word) => word.length <= 256 && word.split('*').length <= 4,
    wanted: 'at most 256 bytes, with at most 3 stars',
  },
};

const isKeyword = (part: string) => part === part.toUpperCase();

/** Names each argument by the command's usage, and refuses any that the usage does not provide for. `...` takes any. */
export function checkArguments({ name, usage, needs }: CommandHelp, args: Buffer[]): CheckedCommand {
  const misuse = () => new Fault('bad-request', `The console takes this as: ${`${name} ${usage}`.trim()}`);
  const named: CheckedCommand['named'] = {};
  let at = 0;
  const isNext = (part: string) => !isKeyword(part) || args[at]?.toString('latin1').toUpperCase() === part;

  function take(part: string): void {
    const word = args[at];
    if (!word || !isNext(part)) throw misuse();
    const rule = RULES[part];
    if (rule && !rule.fits(word.toString('latin1'))) throw new Fault('bad-request', `"${part}" is ${rule.wanted}.`);
    named[part] = word;
    at++;
  }

  const [required = [], ...options] = usage.split('[').map((group) => group.match(/\w+/g) ?? []);
  required.forEach(take);
  while (at < args.length && !usage.endsWith('...')) {
    const option = options.find(([first = '']) => !named[first] && isNext(first));
    if (!option) throw misuse();
    option.forEach(take);
  }
  return { name, changes: needs === 'operator', args, named };
}
