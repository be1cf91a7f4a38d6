// Plain JavaScript with no dependencies: the scripts run it before anything is installed or built.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';

/**
 * @typedef {object} Program
 * @property {string[]} commands Names on PATH or full paths; any one will do.
 * @property {string} apt One package, or several with spaces between.
 * @property {string} [brew] Without it, the program is required only where there is apt.
 * @property {string} [service] The system service that apt sets up with it.
 * @property {string} [heldService] A service that apt is kept from starting: it would listen on every interface.
 * @property {string} [variable] An environment variable that names the executable.
 */

/** Everything that the tests need from the system. The demo needs the two servers. */
export const programs = /** @satisfies {Record<string, Program>} */ ({
  memcached: {
    commands: ['memcached'],
    apt: 'memcached',
    brew: 'memcached',
    service: 'memcached',
    variable: 'MEMCACHED_PATH',
  },
  redis: {
    commands: ['redis-server', 'valkey-server'],
    apt: 'redis-server',
    brew: 'redis',
    service: 'redis-server',
    variable: 'REDIS_SERVER_PATH',
  },
  saslpasswd2: {
    commands: ['saslpasswd2', '/usr/sbin/saslpasswd2', '/opt/homebrew/opt/cyrus-sasl/sbin/saslpasswd2'],
    apt: 'sasl2-bin libsasl2-modules',
    brew: 'cyrus-sasl',
  },
  twemproxy: { commands: ['nutcracker', '/usr/sbin/nutcracker'], apt: 'nutcracker', brew: 'nutcracker' },
  alertmanager: {
    commands: ['prometheus-alertmanager', 'alertmanager'],
    apt: 'prometheus-alertmanager',
    heldService: 'prometheus-alertmanager',
  },
  prometheus: { commands: ['prometheus'], apt: 'prometheus', brew: 'prometheus', heldService: 'prometheus' },
  promtool: { commands: ['promtool'], apt: 'prometheus', brew: 'prometheus', heldService: 'prometheus' },
  nginx: { commands: ['nginx', '/usr/sbin/nginx'], apt: 'nginx', brew: 'nginx', heldService: 'nginx' },
  git: { commands: ['git'], apt: 'git', brew: 'git' },
  curl: { commands: ['curl'], apt: 'curl', brew: 'curl' },
  jq: { commands: ['jq'], apt: 'jq', brew: 'jq' },
  script: { commands: ['script'], apt: 'bsdutils' },
  openssl: { commands: ['openssl'], apt: 'openssl', brew: 'openssl' },
  chromium: {
    commands: [
      'chromium',
      'chromium-browser',
      'google-chrome',
      '/Applications/Chromium.app/Contents/MacOS/Chromium',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    ],
    apt: 'chromium',
    brew: 'google-chrome',
    variable: 'CHROMIUM_PATH',
  },
});

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** @param {string} command */
function which(command) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, command)).find(isExecutable);
}

/**
 * @param {Program} program
 * @returns {string | undefined} The path of its executable.
 */
export function findProgram({ commands, variable }) {
  const chosen = variable && process.env[variable];
  if (!chosen) return commands.map(which).find(Boolean);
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

/**
 * The commands that install the programs here, or null on a system with neither apt nor Homebrew.
 * @param {Program[]} missing
 * @returns {{ commands: string[][], services: string[] } | null}
 */
function planInstall(missing) {
  if (which('apt-get')) {
    const sudo = process.getuid?.() === 0 ? [] : ['sudo'];
    const packages = missing.flatMap(({ apt }) => apt.split(' '));
    const held = which('systemctl') ? missing.flatMap(({ heldService }) => heldService ?? []) : [];
    const systemctl = (/** @type {string} */ verb) => (held.length ? [[...sudo, 'systemctl', verb, ...held]] : []);
    const commands = [
      [...sudo, 'apt-get', 'update'],
      ...systemctl('mask'),
      [...sudo, 'apt-get', 'install', '-y', '--no-install-recommends', ...packages],
      ...systemctl('unmask'),
      ...systemctl('disable'),
    ];
    return { commands, services: missing.flatMap(({ service }) => service ?? []) };
  }
  if (which('brew'))
    return { commands: [['brew', 'install', ...missing.flatMap(({ brew }) => brew ?? [])]], services: [] };
  return null;
}

/** @param {string[]} services */
function serviceNotice(services) {
  if (services.length === 0) return '';
  return (
    `\napt may also start a system service for ${services.join(' and ')}, now and at every boot.` +
    ` Cachescope does not need that. To turn it off:\n\n  sudo systemctl disable --now ${services.join(' ')}\n`
  );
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
 * Installs the programs that are missing, after asking on a terminal. Otherwise it throws, with the command to run.
 * @param {Program[]} needed
 * @param {{ unattended?: boolean }} [options] `unattended`: in CI or with no terminal, install if no password is needed.
 */
export async function ensurePrograms(needed, { unattended = false } = {}) {
  const findMissing = () => needed.filter((program) => isRequired(program) && !findProgram(program));
  const missing = findMissing();
  if (missing.length === 0) return;

  const names = missing.map(({ commands }) => commands[0]).join(', ');
  const plan = planInstall(missing);
  if (!plan) throw new Error(`Not installed: ${names}. Install with your system's package manager, then try again.`);

  const line = plan.commands.map((command) => command.join(' ')).join(' && ');
  const notice = serviceNotice(plan.services);
  const advice = `Not installed: ${names}. To install:\n\n  ${line}\n${notice}`;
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
  if (notice) console.error(notice);
  const [absent] = findMissing();
  if (absent) throw new Error(`${absent.commands[0]} was installed, but is not on PATH.`);
}
