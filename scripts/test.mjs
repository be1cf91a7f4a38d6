// `npm test`: installs what the checks need, then runs them, the quickest first.
import { ensurePrograms, programs } from '../lib/servers/system-packages.mjs';
import { ensureBuild, ensureDependencies, runTool } from './checkout.mjs';

/** @type {Record<string, () => void>} */
const steps = {
  Lint: () => runTool('@biomejs/biome', 'biome', ['check', '--error-on-warnings', '.']),
  Types: () => runTool('typescript', 'tsc', ['--noEmit']),
  'Unit and server tests': () => runTool('vitest', 'vitest', ['run']),
  Build: ensureBuild,
  'Browser tests': () => runTool('@playwright/test', 'playwright', ['test', '--grep-invert', '@install']),
  Installs: () => runTool('@playwright/test', 'playwright', ['test', '--grep', '@install']),
};

await ensurePrograms(Object.values(programs), { unattended: true }).catch((error) => {
  console.error(error.message);
  process.exit(1);
});
ensureDependencies();

for (const [name, step] of Object.entries(steps)) {
  console.log(`\n== ${name}`);
  step();
}
