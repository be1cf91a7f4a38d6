// Runs before `npm ci` has, so it imports nothing from node_modules.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Holds the fingerprint of the sources that dist/ was built from. Written last, so a broken build has none. */
export const buildStamp = join(root, 'dist', 'sources.sha256');

const BUILD_INPUTS = [
  'app',
  'components',
  'instrumentation-client.ts',
  'lib',
  'public',
  'scripts',
  'next.config.js',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
];

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'));

/**
 * Runs a command in the checkout, and ends this process if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function run(command, args, options) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1' };
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', env, ...options });
  if (status === 0) return;
  console.error(`Failed: ${[command, ...args].join(' ')}${error ? ` (${error.message})` : ''}`);
  process.exit(status ?? 1);
}

/**
 * The script behind a command of an installed package.
 * @param {string} packageName
 * @param {string} command
 */
export function toolPath(packageName, command) {
  const { bin } = readJson(`node_modules/${packageName}/package.json`);
  return join(root, 'node_modules', packageName, bin[command] ?? bin);
}

/** Progress goes to standard error, which leaves standard output to the product. */
const asProgress = /** @type {import('node:child_process').SpawnSyncOptions} */ ({ stdio: ['ignore', 2, 2] });

function dependenciesMatchLockfile() {
  // npm writes this file last, so an interrupted install has none.
  if (!existsSync(join(root, 'node_modules/.package-lock.json'))) return false;
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const locked = readJson('package-lock.json').packages;
  return Object.entries(locked).every(([folder, { version, optional }]) => {
    if (folder === '') return true;
    const manifest = join(folder, 'package.json');
    return existsSync(join(root, manifest)) ? readJson(manifest).version === version : optional;
  });
}

export function ensureDependencies() {
  if (dependenciesMatchLockfile()) return;
  console.error('Installing dependencies...');
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  // A global install from git hands its own settings down.
  const here = ['--global=false', '--location=project', '--prefix', '.'];
  run('npm', [...args, ...here], { ...asProgress, shell: process.platform === 'win32' });
}

/** Of contents, not of times: git gives a file a new time at every checkout. */
export function fingerprintSources() {
  const hash = createHash('sha256');
  /** @param {string} path */
  const add = (path) => {
    const stats = statSync(join(root, path), { throwIfNoEntry: false });
    if (!stats || /(\.test\.ts|[\\/]testing)$/.test(path)) return;
    if (stats.isDirectory()) for (const name of readdirSync(join(root, path)).sort()) add(join(path, name));
    else hash.update(`${path}\0${stats.size}\0`).update(readFileSync(join(root, path)));
  };
  BUILD_INPUTS.forEach(add);
  return hash.digest('hex');
}

export function ensureBuild() {
  if (existsSync(buildStamp) && readFileSync(buildStamp, 'utf8') === fingerprintSources()) return;
  console.error('Building Cachescope...');
  run(process.execPath, [join(root, 'scripts/build.mjs')], asProgress);
}
