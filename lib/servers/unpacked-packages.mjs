// Debian packages unpacked into the user's cache folder, which takes no root and changes nothing on the system.
// Each download is one folder: root/ holds the packages' files, and bin/ a launcher for each program.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';

/** Where Debian puts programs. */
export const PROGRAM_FOLDERS = ['/usr/bin', '/usr/sbin', '/bin', '/sbin'];

const FOLDER_FD = 9;
const PARTIAL = 'partial-';
const ABANDONED_AFTER_MS = 24 * 3600 * 1000;

/** @param {string} folder */
function list(folder) {
  try {
    return fs.readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** The user's cache folder, then a stand-in for a home that is missing or read-only. */
function caches() {
  const { XDG_CACHE_HOME = '', HOME = '' } = process.env;
  const usual = [XDG_CACHE_HOME, join(HOME, '.cache')].find(isAbsolute);
  const standIn = join(tmpdir(), `cachescope-programs-${process.getuid?.()}`);
  return usual ? [join(usual, 'cachescope', 'programs'), standIn] : [standIn];
}

/**
 * Programs are run from it, so nobody else may be able to put one there.
 * @param {string} folder
 */
function isPrivate(folder) {
  try {
    const stats = fs.lstatSync(folder);
    return stats.isDirectory() && stats.uid === process.getuid?.() && (stats.mode & 0o022) === 0;
  } catch {
    return false;
  }
}

/** A home can outlive a release of the system or be shared by machines, and packages suit only their own. */
function systemTag() {
  const release = fs.existsSync('/etc/os-release') ? fs.readFileSync('/etc/os-release', 'utf8') : '';
  return [...(release.match(/(?<=^(VERSION_)?ID="?)[\w.]+/gm) ?? []).sort().reverse(), process.arch, ''].join('-');
}

const downloads = () =>
  caches()
    .filter(isPrivate)
    .flatMap(list)
    .filter((folder) => basename(folder).startsWith(systemTag()));

export const launcherFolders = () => downloads().map((folder) => join(folder, 'bin'));

/** @param {string} root */
export const libraryFolders = (root) =>
  ['usr/lib', 'lib']
    .map((folder) => join(root, folder))
    .flatMap((folder) => [...list(folder).filter((path) => basename(path).includes('-linux-')), folder]);

/** @param {string} root */
const saslFolders = (root) =>
  libraryFolders(root)
    .map((folder) => join(folder, 'sasl2'))
    .filter((folder) => folder.startsWith(join(root, 'usr')) && fs.existsSync(folder));

/**
 * SASL's plugins may have come with another download than the memcached that loads them, or memcached with none.
 * @returns {{ SASL_PATH?: string }}
 */
export function pluginVariables() {
  const unpacked = downloads().flatMap((folder) => saslFolders(join(folder, 'root')));
  return unpacked.length > 0 ? { SASL_PATH: [...unpacked, ...saslFolders('/')].join(':') } : {};
}

/** A new folder to download into, in the first cache that takes one. */
function startDownload() {
  for (const cache of caches()) {
    try {
      fs.mkdirSync(cache, { recursive: true, mode: 0o700 });
      if (!isPrivate(cache)) continue;
      for (const folder of list(cache).filter((path) => basename(path).startsWith(PARTIAL))) {
        const changedAt = fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0;
        if (Date.now() - changedAt > ABANDONED_AFTER_MS) fs.rmSync(folder, { recursive: true, force: true });
      }
      return fs.mkdtempSync(join(cache, PARTIAL));
    } catch {
      // The next cache may be writable.
    }
  }
  throw new Error(`There is no private, writable folder at ${caches().join(' or ')}. Set XDG_CACHE_HOME to one.`);
}

/**
 * @param {string} command
 * @param {string[]} args
 */
function run(command, args) {
  const { status, stderr, error } = spawnSync(command, args, { stdio: ['ignore', 'ignore', 'pipe'], encoding: 'utf8' });
  return { ok: status === 0, complaint: error?.message ?? stderr.trim() };
}

/**
 * Fetches the packages, and those of their dependencies that the system lacks.
 * @param {string[]} packages
 * @param {string} folder
 * @returns {string[]} The package files.
 */
function download(packages, folder) {
  for (const name of ['lists', 'archives']) fs.mkdirSync(join(folder, name, 'partial'), { recursive: true });
  // The system's hooks would clean and refresh the system's own caches.
  const hooks = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'].map((hook) => `#clear APT::Update::${hook};\n`);
  fs.writeFileSync(join(folder, 'apt.conf'), hooks.join(''));
  const options = [
    `Dir::State::Lists=${join(folder, 'lists')}`,
    `Dir::Cache=${folder}`,
    `Dir::Cache::Archives=${join(folder, 'archives')}`,
    `Dir::Log=${folder}`,
    'Debug::NoLocking=1',
    'Acquire::Languages=none',
    'Acquire::Retries=1',
  ].flatMap((option) => ['-o', option]);
  const apt = (/** @type {string[]} */ args) => run('apt-get', [...args, '-c', join(folder, 'apt.conf'), ...options]);

  // One broken source fails the update, though the others may have all that is needed.
  const update = apt(['update']);
  const install = apt(['install', '--download-only', '-y', '--no-install-recommends', '--no-upgrade', ...packages]);
  if (!install.ok) throw new Error(`apt-get said:\n${update.complaint}\n${install.complaint}`.replace('\n\n', '\n'));
  return list(join(folder, 'archives')).filter((path) => path.endsWith('.deb'));
}

/**
 * Links in packages assume that all is installed under /. Points each at the unpacked file, or else at the system's.
 * @param {string} root
 */
function mendLinks(root, folder = root) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) mendLinks(root, path);
    if (!entry.isSymbolicLink()) continue;
    const target = resolve('/', relative(root, folder), fs.readlinkSync(path));
    const isUnpacked = fs.lstatSync(join(root, target), { throwIfNoEntry: false });
    fs.unlinkSync(path);
    fs.symlinkSync(isUnpacked ? relative(folder, join(root, target)) || '.' : target, path);
  }
}

/**
 * @param {string[]} packages
 * @param {string} root
 * @param {string} aptFolder Where the downloads go.
 */
export function unpackPackages(packages, root, aptFolder) {
  for (const file of download(packages, aptFolder)) {
    const { ok, complaint } = run('dpkg', ['-x', file, root]);
    if (!ok) throw new Error(`dpkg said:\n${complaint}`);
  }
  mendLinks(root);
}

/**
 * Points a path that is compiled into a program at the folder that its launcher opens. The length must not change.
 * @param {string} program
 * @param {string} path
 */
function relocate(program, path) {
  const code = fs.readFileSync(program, 'latin1');
  fs.writeFileSync(program, code.replaceAll(path, `/dev/fd/${FOLDER_FD}`.padEnd(path.length, '/')), 'latin1');
}

/**
 * @param {string} folder
 * @param {{ commands: string[], builtInFolder?: string }} program
 */
function writeLauncher(folder, { commands, builtInFolder }) {
  const root = join(folder, 'root');
  const program = commands
    .flatMap((command) => PROGRAM_FOLDERS.map((place) => join(root, place, basename(command))))
    .find((path) => fs.existsSync(path));
  if (!program) throw new Error(`The packages hold no ${commands[0]}.`);
  if (builtInFolder) relocate(program, builtInFolder);
  const moved = (/** @type {string} */ path) => `$root/${relative(root, path)}`;
  const plugins = [...saslFolders(root).map(moved), ...saslFolders('/')];
  const lines = [
    '#!/bin/sh',
    `root="\${0%/*}/../root"`,
    `export LD_LIBRARY_PATH="${libraryFolders(root).map(moved).join(':')}\${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"`,
    `export SASL_PATH="\${SASL_PATH:-${plugins.join(':')}}"`,
    ...(builtInFolder ? [`exec ${FOLDER_FD}<"$root${builtInFolder}"`] : []),
    // By the link's name, not its target's: Redis tells from that which of its programs to be.
    `exec "${moved(program)}" "$@"`,
  ];
  fs.writeFileSync(join(folder, 'bin', basename(program)), `${lines.join('\n')}\n`, { mode: 0o755 });
}

/**
 * The result appears in one rename, so an interrupted run leaves nothing that counts, and two at once need no lock.
 * @param {{ commands: string[], apt: string }[]} programs
 * @param {(cache: string) => void} announce
 */
export function unpackPrograms(programs, announce) {
  const packages = [...new Set(programs.flatMap(({ apt }) => apt.split(' ')))];
  const work = startDownload();
  try {
    announce(dirname(work));
    const result = join(work, 'result');
    for (const name of ['root', 'bin']) fs.mkdirSync(join(result, name), { recursive: true });
    unpackPackages(packages, join(result, 'root'), join(work, 'apt'));
    for (const program of programs) writeLauncher(result, program);

    const name = createHash('sha256').update(JSON.stringify(programs)).digest('hex').slice(0, 12);
    const destination = join(dirname(work), systemTag() + name);
    try {
      fs.renameSync(result, destination);
    } catch (error) {
      // Unless another run was quicker.
      if (!fs.existsSync(destination)) throw error;
    }
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}
