// Gathers the licences of the code that dist/ bundles: what the product imports, and all that it depends on.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { root } from './checkout.mjs';

const LICENCE_FILE = /^(licen[cs]e|copying|notice|third.party)(?!.*\.[cm]?js$)/i;

async function importedPackages() {
  const { build } = await import('esbuild');
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['lib/cli/main.ts', 'instrumentation-client.ts', 'app/**/*.ts', 'app/**/*.tsx'],
    outdir: 'unwritten',
    write: false,
    metafile: true,
    bundle: true,
    platform: 'node',
    packages: 'external',
    loader: { '.css': 'empty', '.module.css': 'empty' },
    logLevel: 'error',
  });
  return Object.values(metafile.inputs)
    .flatMap(({ imports }) => imports)
    .flatMap(({ path, external }) => (external && /^(@[^/]+\/)?[^/]+/.exec(path)?.[0]) || []);
}

/**
 * Where Node would find the package, if it is installed.
 * @param {string} name
 * @param {string} from
 * @returns {string | undefined}
 */
function locate(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(join(folder, 'package.json'))) return folder;
  return from.length > root.length ? locate(name, dirname(from)) : undefined;
}

/**
 * @param {string} folder
 * @param {boolean} [recursive]
 */
const licenceFilesIn = (folder, recursive = false) =>
  readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((name) => LICENCE_FILE.test(basename(name)))
    .sort();

/** @returns {Promise<string>} Each licence text once, under the names of the packages that carry it. */
export async function thirdPartyNotices() {
  /** @type {Map<string, string[]>} */
  const holders = new Map();
  /** @type {(text: string, holder: string) => void} */
  const note = (text, holder) => void holders.set(text.trim(), [...(holders.get(text.trim()) ?? []), holder]);

  const folders = new Set((await importedPackages()).sort().flatMap((name) => locate(name, root) ?? []));
  for (const folder of folders) {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const { name, version, license, author, dependencies, peerDependencies, peerDependenciesMeta } = manifest;
    const peers = Object.keys(peerDependencies ?? {}).filter((peer) => !peerDependenciesMeta?.[peer]?.optional);
    for (const needed of [...Object.keys(dependencies ?? {}), ...peers]) {
      const found = locate(needed, folder);
      if (found) folders.add(found);
    }
    const texts = licenceFilesIn(folder).map((file) => readFileSync(join(folder, file), 'utf8'));
    if (texts.length === 0) {
      if (!license) throw new Error(`${name} names no licence, so it cannot be bundled.`);
      texts.push(`Licence: ${license}.${author ? ` Author: ${author.name ?? author}.` : ''} It ships no licence file.`);
    }
    for (const text of texts) note(text, `${name} ${version}`);
  }

  for (const vendored of ['next/dist/compiled', 'victory-vendor/lib-vendor']) {
    const folder = join(root, 'node_modules', vendored);
    for (const file of licenceFilesIn(folder, true)) {
      note(readFileSync(join(folder, file), 'utf8'), `${vendored}/${dirname(file)}`);
    }
  }

  const sections = [...holders].map(([text, names]) => `${'='.repeat(80)}\n${names.join('\n')}\n\n${text}\n`);
  return ['Cachescope bundles code from these packages, under these licences.\n', ...sections].join('\n');
}
