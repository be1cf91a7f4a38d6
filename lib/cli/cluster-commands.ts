import { type Command, InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import type { Flags } from '@/lib/config/load-settings';
import { DeletionRequest } from '@/lib/model/deletion';
import { Fault } from '@/lib/model/fault';
import { Db, FlushRequest, KeySort, Match, Pattern } from '@/lib/model/keys';
import { deleteKeys } from './delete';
import { flushNodes } from './flush';
import { listKeys } from './keys';
import { showStats } from './stats';
import { type Visit, visitCluster } from './visit';

/** A flag's value, checked as the API checks it. A second one is refused: dropping either could hit the wrong keys. */
const once =
  (schema: z.ZodType, read: (text: string) => unknown = String) =>
  (text: string, earlier: unknown) => {
    if (earlier !== undefined) throw new InvalidArgumentError('Give it once.');
    const { data, error } = schema.safeParse(read(text));
    if (error) throw new InvalidArgumentError(error.issues.map(({ message }) => message).join('; '));
    return data;
  };

/** `Number` would take an unset shell variable for 0. */
function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

const searches = {
  prefix: 'keys that start with this text',
  contains: 'keys that contain this text',
  glob: 'keys that match this pattern, with * ? and [...]',
};
type Searches = Partial<Record<keyof typeof searches, string>> & { ignoreCase?: boolean };
const searchNames = Object.keys(searches) as (keyof typeof searches)[];

function withSearch(command: Command): Command {
  for (const name of searchNames) {
    const others = searchNames.filter((other) => other !== name);
    command.addOption(new Option(`--${name} <text>`, searches[name]).argParser(once(Pattern)).conflicts(others));
  }
  command.option('--ignore-case', 'let the search match capital and small letters alike');
  return command.option(
    '--db <number>',
    "the Redis database (default: the cluster's own, or 0)",
    once(Db, wholeNumber),
  );
}

function matchOf(options: Searches): Match | undefined {
  const name = searchNames.find((each) => options[each] !== undefined);
  return name && Match.parse({ [name]: options[name], ignoreCase: options.ignoreCase });
}

const withConfirmation = (command: Command) =>
  command
    .option('--dry-run', 'show what would go, and change nothing')
    .option('--confirm <id>', "the cluster's id; without it, a terminal is asked and a script is refused");

/** With `$EMPTY` unset, `--prefix $EMPTY --dry-run` would take the dry run for the prefix, and run in earnest. */
function requireValues(command: Command): void {
  const values = Object.values(command.optsWithGlobals());
  const flags = [...command.options, ...(command.parent?.options ?? [])];
  const taken = flags.find(({ long }) => values.includes(long));
  if (taken) throw new Fault('bad-request', `The flag before ${taken.long} has no value.`);
}

/** `stats`, `keys`, `delete` and `flush`: the dashboard's jobs, with no dashboard running. */
export function addClusterCommands(program: Command): void {
  const command = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .argument('<cluster>', 'a URL, or the id of a cluster in the settings or saved in the browser')
      .option('--json', 'print JSON')
      .hook('preAction', requireValues);
  const run = async (cluster: string, work: (visit: Visit) => Promise<boolean>) => {
    process.exitCode = await visitCluster(cluster, program.opts<Flags>(), work);
  };

  command('stats', "print each node's figures, with rates over one poll").action((cluster, options) =>
    run(cluster, (visit) => showStats(visit, options)),
  );

  withSearch(command('keys', 'list keys, one a line'))
    .option('--long', 'print node, type, bytes, TTL and name, with tabs between')
    .addOption(new Option('--sort <order>', 'a leading - reverses it').choices(KeySort.options))
    .option('--limit <number>', 'print at most this many', once(z.int(), wholeNumber))
    .action((cluster, options) => run(cluster, (visit) => listKeys(visit, { ...options, match: matchOf(options) })));

  withConfirmation(withSearch(command('delete', 'delete the keys that match')))
    .option('--keys-per-sec <number>', 'delete no faster', once(DeletionRequest.shape.keysPerSec, wholeNumber))
    .action((cluster, options) => {
      const match = matchOf(options);
      if (!match) throw new Fault('bad-request', 'Say which keys, with --prefix, --contains or --glob.');
      return run(cluster, (visit) => deleteKeys(visit, { ...options, match }));
    });

  withConfirmation(command('flush', 'empty a cluster, some of its nodes or one database'))
    .option('--db <number>', "the Redis database (default: the cluster's own, or all)", once(Db, wholeNumber))
    .option('--node <address>', 'only this node; may be repeated', (node, nodes: string[] = []) => [...nodes, node])
    .option(
      '--delay-sec <number>',
      'have memcached flush this much later',
      once(FlushRequest.shape.delaySec, wholeNumber),
    )
    .option('--force', 'delay a flush even where that may bring back the keys of an earlier one')
    .action((cluster, options) => run(cluster, (visit) => flushNodes(visit, options)));
}
