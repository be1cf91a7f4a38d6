// Builds dist/: the Next app in app/, the command in cli.js, and the one native package in node_modules/.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { settleAtRoot } from './base-path.mjs';
import { buildStamp, ensureDependencies, fingerprintSources, root, run, toolPath } from './checkout.mjs';
import { thirdPartyNotices } from './notices.mjs';

const SQLITE = '@photostructure/sqlite';
const dist = join(root, 'dist');
const app = join(dist, 'app');

/**
 * @param {string} from
 * @param {string} to
 */
const copy = (from, to) => cpSync(join(root, from), to, { recursive: true, verbatimSymlinks: true });

/** @param {string} path */
const remove = (path) => rmSync(path, { recursive: true, force: true });

/** Next reaches external packages through links named `pino-<16 hex digits>`, and `npm pack` drops links. */
function unlinkExternalPackages() {
  const links = join(app, '.next/node_modules');
  if (!existsSync(links)) return;
  const hashedNames = readdirSync(links).flatMap((name) =>
    name.startsWith('@') ? readdirSync(join(links, name)).map((inner) => `${name}/${inner}`) : [name],
  );
  const server = join(app, '.next/server');
  for (const name of readdirSync(server, { recursive: true, encoding: 'utf8' })) {
    const file = join(server, name);
    if (!name.endsWith('.js') || !statSync(file).isFile()) continue;
    let code = readFileSync(file, 'utf8');
    for (const hashed of hashedNames) code = code.replaceAll(hashed, hashed.replace(/-[0-9a-f]{16}$/, ''));
    writeFileSync(file, code);
  }
  remove(links);
}

function assembleApp() {
  copy('.next/standalone', app);
  copy('.next/static', join(app, '.next/static'));
  if (existsSync(join(root, 'public'))) copy('public', join(app, 'public'));
  writeFileSync(join(app, 'package.json'), '{"private":true}\n');
  // The command has its own server.
  remove(join(app, 'server.js'));
  unlinkExternalPackages();
  settleAtRoot(app, join(dist, 'base-templates'));
}

function copySqlite() {
  for (const path of [`${SQLITE}/package.json`, `${SQLITE}/dist`, `${SQLITE}/prebuilds`, 'node-gyp-build']) {
    copy(join('node_modules', path), join(dist, 'node_modules', path));
  }
}

async function bundleCommand() {
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: root,
    entryPoints: ['lib/cli/main.ts'],
    outfile: join(dist, 'cli.js'),
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    external: [SQLITE],
    logLevel: 'warning',
  });
}

ensureDependencies();
const fingerprint = fingerprintSources();
run(process.execPath, [toolPath('next', 'next'), 'build']);
remove(dist);
assembleApp();
copySqlite();
// esbuild has printed the errors already.
await bundleCommand().catch((error) => {
  if (!error.errors) throw error;
  process.exit(1);
});
writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), await thirdPartyNotices());
writeFileSync(buildStamp, fingerprint);
