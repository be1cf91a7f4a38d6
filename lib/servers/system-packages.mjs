// Plain JavaScript with no dependencies: the scripts run it before anything is installed or built.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { launcherFolders, PROGRAM_FOLDERS, unpackPrograms } from './unpacked-packages.mjs';

/**
 * @typedef {object} Program
 * @property {string[]} commands Names on PATH or full paths; any one will do.
 * @property {string} apt One package, or several with spaces between.
 * @property {string} [brew] Without it, the program is required only where there is apt.
 * @property {string} [dnf]
 * @property {string} [apk]
 * @property {string} [pacman]
 * @property {boolean} [systemWide] It cannot run unpacked. Not for a package that sets up a service.
 * @property {string} [builtInFolder] A folder of its package that it reads by a path that no flag changes.
 * @property {string} [variable] An environment variable that names the executable.
 */

/** @param {string} name */
const everywhere = (name) => ({ apt: name, brew: name, dnf: name, apk: name, pacman: name });

/** Everything that the tests need from the system. The demo needs the two servers. */
export const programs = /** @satisfies {Record<string, Program>} */ ({
  memcached: { commands: ['memcached'], ...everywhere('memcached'), variable: 'MEMCACHED_PATH' },
  redis: {
    commands: ['redis-server', 'valkey-server'],
    ...everywhere('redis'),
    apt: 'redis-server',
    pacman: 'valkey',
    variable: 'REDIS_SERVER_PATH',
  },
  saslpasswd2: {
    commands: ['saslpasswd2', '/opt/homebrew/opt/cyrus-sasl/sbin/saslpasswd2'],
    apt: 'sasl2-bin libsasl2-modules',
    brew: 'cyrus-sasl',
  },
  twemproxy: { commands: ['nutcracker'], apt: 'nutcracker', brew: 'nutcracker' },
  alertmanager: {
    commands: ['prometheus-alertmanager', 'alertmanager'],
    apt: 'prometheus-alertmanager',
    builtInFolder: '/usr/share/prometheus',
  },
  prometheus: { commands: ['prometheus'], apt: 'prometheus', brew: 'prometheus' },
  promtool: { commands: ['promtool'], apt: 'prometheus', brew: 'prometheus' },
  nginx: { commands: ['nginx'], ...everywhere('nginx') },
  git: { commands: ['git'], ...everywhere('git'), systemWide: true },
  curl: { commands: ['curl'], ...everywhere('curl') },
  jq: { commands: ['jq'], ...everywhere('jq') },
  script: { commands: ['script'], apt: 'bsdutils', systemWide: true },
  openssl: { commands: ['openssl'], ...everywhere('openssl') },
  chromium: {
    // The whole browser builds a window for each test, at more cost than the page. The headless shell builds none.
    commands: [
      'chromium-headless-shell',
      'chrome-headless-shell',
      'chromium',
      'chromium-browser',
      'google-chrome',
      '/Applications/Chromium.app/Contents/MacOS/Chromium',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    ],
    ...everywhere('chromium'),
    apt: 'chromium-headless-shell',
    systemWide: true,
    brew: 'google-chrome',
    variable: 'CHROMIUM_PATH',
  },
});

export const demoPrograms = [programs.memcached, programs.redis];

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** PATH, then what is installed but off it, then what is unpacked. For a shell that runs `programs` by name. */
export const programPath = () =>
  [process.env.PATH, ...PROGRAM_FOLDERS, ...launcherFolders()].filter(Boolean).join(delimiter);

/** @param {string} command */
function which(command, path = process.env.PATH ?? '') {
  const folders = path.split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, command)).find(isExecutable);
}

/**
 * @param {Program} program
 * @returns {string | undefined} The path of its executable.
 */
export function findProgram({ commands, variable }) {
  const chosen = variable && process.env[variable];
  const onPath = (path = process.env.PATH) => commands.map((command) => which(command, path)).find(Boolean);
  if (!chosen) return onPath() ?? onPath(programPath());
  const path = which(chosen);
  if (!path) throw new Error(`${variable} is set to ${chosen}, which is not an executable file.`);
  return path;
}

/**
 * What to run for a command: for one of `programs`, the executable that was chosen or found.
 * @param {string} command
 */
export function locate(command) {
  const program = Object.values(programs).find(({ commands }) => commands[0] === command);
  return (program && findProgram(program)) ?? command;
}

/** @param {Program} program */
export const isRequired = ({ brew }) => Boolean(brew || which('apt-get'));

/** @param {Program[]} some */
const namesOf = (some) => some.map(({ commands }) => commands[0]).join(', ');

const MANAGERS = /** @type {const} */ ([
  { key: 'apt', command: 'apt-get', install: ['install', '-y', '--no-install-recommends'] },
  { key: 'brew', command: 'brew', install: ['install'] },
  { key: 'dnf', command: 'dnf', install: ['install', '-y'] },
  { key: 'apk', command: 'apk', install: ['add'] },
  { key: 'pacman', command: 'pacman', install: ['-S', '--needed'] },
]);

/**
 * How to install the programs system-wide. Only apt and Homebrew are run for the user.
 * @param {Program[]} missing
 */
function planInstall(missing) {
  const manager = MANAGERS.find(({ command }) => which(command));
  const known = missing.filter((program) => manager && program[manager.key]);
  if (!manager || known.length === 0) return null;
  const { key, command, install } = manager;
  const start = key === 'brew' || process.getuid?.() === 0 ? [command] : ['sudo', command];
  const packages = new Set(known.flatMap((program) => program[key]?.split(' ') ?? []));
  return {
    commands: [...(key === 'apt' ? [[...start, 'update']] : []), [...start, ...install, ...packages]],
    canRun: key === 'apt' || key === 'brew',
    others: missing.filter((program) => !known.includes(program)),
  };
}

/** @param {string} question */
async function agrees(question) {
  // Left in line mode, the terminal turns Ctrl-C into a signal as usual.
  const lines = createInterface({ input: process.stdin, terminal: false });
  const close = () => lines.close();
  // The caller may be catching the signal, which would leave the question waiting.
  process.once('SIGINT', close);
  process.stderr.write(`${question} [y/N] `);
  try {
    for await (const line of lines) return /^y(es)?$/i.test(line.trim());
    return false;
  } finally {
    process.off('SIGINT', close);
    close();
  }
}

/** @param {string[][]} commands */
const hasRights = (commands) =>
  commands.every(([command]) => command !== 'sudo') || spawnSync('sudo', ['-n', 'true']).status === 0;

/**
 * Installs after asking on a terminal. Otherwise it throws, with the command to run.
 * @param {Program[]} missing
 * @param {boolean} unattended
 */
async function installSystemWide(missing, unattended) {
  const names = namesOf(missing);
  const plan = planInstall(missing);
  if (!plan) throw new Error(`Not installed: ${names}. Install with your system's package manager, then try again.`);

  const line = plan.commands.map((command) => command.join(' ')).join(' && ');
  const rest = plan.others.length > 0 ? `\nThat leaves ${namesOf(plan.others)} for you to find.\n` : '';
  const advice = `Not installed: ${names}. To install:\n\n  ${line}\n${rest}`;
  if (!plan.canRun) throw new Error(advice);
  const canAsk = process.stdin.isTTY && process.stderr.isTTY && !process.env.CI;
  if (canAsk) {
    if (!(await agrees(`${advice}\nInstall now?`))) throw new Error('Nothing was installed.');
  } else if (unattended && hasRights(plan.commands)) {
    console.error(`Installing ${names}: ${line}`);
  } else {
    throw new Error(advice);
  }

  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const [command = '', ...args] of plan.commands) {
    const { status } = spawnSync(command, args, { env, stdio: [canAsk ? 'inherit' : 'ignore', 2, 2] });
    if (status !== 0) throw new Error(`Could not install ${names}: "${[command, ...args].join(' ')}" failed.`);
  }
}

/** @param {Program[]} missing */
function unpack(missing) {
  const names = namesOf(missing);
  try {
    unpackPrograms(missing, (cache) =>
      console.error(`Downloading ${names} into ${cache}. Nothing is installed system-wide.`),
    );
  } catch (error) {
    const cause = error instanceof Error ? error.message : error;
    throw new Error(`Could not download ${names}. ${cause}\nTry again, or put ${names} on the PATH.`);
  }
}

/**
 * Gets the programs that are missing: with apt by unpacking them, and otherwise system-wide.
 * @param {Program[]} needed
 * @param {{ unattended?: boolean }} [options] `unattended`: in CI or with no terminal, install if no password is needed.
 */
export async function ensurePrograms(needed, { unattended = false } = {}) {
  const findMissing = () => needed.filter((program) => isRequired(program) && !findProgram(program));
  const missing = findMissing();
  const portable = which('apt-get') ? missing.filter(({ systemWide }) => !systemWide) : [];
  const others = missing.filter((program) => !portable.includes(program));
  if (portable.length > 0) unpack(portable);
  if (others.length > 0) await installSystemWide(others, unattended);

  const absent = findMissing();
  if (absent.length === 0) return;
  const hint = portable.some((program) => absent.includes(program))
    ? 'The cache folder is damaged or forbids running programs: delete it, or set XDG_CACHE_HOME to another.'
    : 'Check your PATH.';
  throw new Error(`Still cannot run ${namesOf(absent)}. ${hint}`);
}
