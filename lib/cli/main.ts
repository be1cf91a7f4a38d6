import { Command, CommanderError } from 'commander';
import { type Flags, findSettingsFile, loadSettings, loadSettingsAgain } from '@/lib/config/load-settings';
import { isFault } from '@/lib/model/fault';
import { version } from '@/package.json';
import { runCheck } from './check';
import { addClusterCommands } from './cluster-commands';
import { runDemo } from './demo';
import { runHashPassword } from './hash-password';
import { serve, stopRequest } from './serve';
import { outliveClosedPipes, printable } from './terminal';

const BAD_USAGE = 2;
const INTERRUPTED = 130;

const program = new Command('cachescope')
  .description('The admin dashboard for memcached and Redis clusters.')
  .version(version)
  .exitOverride()
  // An unknown `--password=...` must not be echoed.
  .configureOutput({ outputError: (text, write) => write(text.replace(/=.*'/, "'")) })
  .configureHelp({ showGlobalOptions: true })
  .argument('[url...]', 'a cluster: memcached://host[:port][,host...][#id] or redis://host[:port][/db][#id]')
  .option('--config <file>', 'the settings file (default: ./cachescope.yaml, if there is one)')
  .option('--host <host>', 'the address to listen on (default: 127.0.0.1)')
  .option('--port <number>', 'the port to listen on (default: 4211)')
  .option('--data-dir <folder>', "where history is kept (default: the user's data folder)")
  .option('--poll <duration>', 'how often each node is asked (default: 2s)')
  .option('--read-only', 'refuse every change')
  .option('--public-url <url>', 'where browsers reach it, behind a proxy')
  .option('--insecure-no-login', 'allow other machines in without a login')
  // Only the dashboard takes SIGHUP as a request to reload; bin/cachescope.js has caught it on its behalf.
  .hook('preSubcommand', () => void process.removeAllListeners('SIGHUP'))
  .action((urls: string[], flags: Flags) => {
    // The file is looked for once, so that a reload refuses one that has gone instead of dropping every cluster.
    const given = { ...flags, urls, config: findSettingsFile(flags, process.env) };
    return serve(loadSettings(given, process.env), stopRequest(), {
      load: () => loadSettingsAgain(given, process.env),
    });
  });

addClusterCommands(program);

program
  .command('demo')
  .description('run real local servers under a made-up workload')
  .action(() => runDemo(program.opts<Flags>()));

program
  .command('check')
  .description('validate the settings and print them resolved, with secrets masked')
  .argument('[url...]', "clusters to check in place of the file's")
  .option('--connect', 'also try each node; the status is 1 unless all answer')
  .action(async (urls: string[], { connect = false }: { connect?: boolean }) => {
    if (!(await runCheck({ ...program.opts<Flags>(), urls }, connect))) process.exitCode = 1;
  });

program
  .command('hash-password')
  .description('read a password from standard input and print its hash, for auth.users')
  .action(runHashPassword);

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode && BAD_USAGE;
  console.error(isFault(error) ? error.message.split('\n').map(printable).join('\n') : error);
  if (isFault(error, 'cancelled')) return INTERRUPTED;
  return isFault(error, 'bad-settings', 'bad-request', 'not-confirmed') ? BAD_USAGE : 1;
}

outliveClosedPipes();
program.parseAsync().then(
  () => process.exit(),
  (error: unknown) => process.exit(exitStatusOf(error)),
);
