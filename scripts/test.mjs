// `npm test`: installs what the checks need, then runs them, the quickest first. `--quick` leaves out what needs servers.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { ensurePrograms, programs } from '../lib/servers/system-packages.mjs';
import { ensureDependencies, root, toolPath } from './checkout.mjs';

const { quick } = parseArgs({ options: { quick: { type: 'boolean' } } }).values;

if (!quick) {
  await ensurePrograms(Object.values(programs), { unattended: true }).catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
}
ensureDependencies();

const vitest = [toolPath('vitest', 'vitest'), 'run'];
const playwright = [toolPath('@playwright/test', 'playwright'), 'test'];

/** @typedef {Record<string, string[]>} Stage Node's arguments for steps that run side by side. */

/** @type {Stage} */
const checks = {
  Lint: [toolPath('@biomejs/biome', 'biome'), 'check', '--error-on-warnings', '.'],
  Types: [toolPath('typescript', 'tsc'), '--noEmit'],
  'Unused code': [toolPath('knip', 'knip')],
};

/**
 * After the checks, a step that mostly waits is paired with one that computes.
 * @type {Stage[]}
 */
const stages = quick
  ? [checks, { 'Pure tests': [...vitest, '--project', 'pure'] }]
  : [
      checks,
      {
        'Unit and server tests': vitest,
        Build: ['--eval', "import('./scripts/checkout.mjs').then(({ ensureBuild }) => ensureBuild())"],
      },
      {
        'Browser tests': [...playwright, '--grep-invert', '@install', '--output', 'test-results/browser'],
        Installs: [...playwright, '--grep', '@install', '--output', 'test-results/installs', '--workers', '1'],
      },
    ];

/**
 * A stage's first step prints as it goes. The others' output is held back, so that no two are mixed.
 * @param {[string, string[]]} step
 * @param {number} position
 */
async function runStep([name, args], position) {
  const start = performance.now();
  const heading = `\n== ${name}\n`;
  if (position === 0) process.stdout.write(heading);
  const child = spawn(process.execPath, args, { cwd: root, stdio: position === 0 ? 'inherit' : 'pipe' });
  let held = position === 0 ? '' : heading;
  for (const stream of [child.stdout, child.stderr]) stream?.setEncoding('utf8').on('data', (text) => (held += text));
  const [status] = await once(child, 'close');
  return { name, held, passed: status === 0, ms: performance.now() - start };
}

const start = performance.now();
const results = [];
for (const stage of stages) {
  const ended = await Promise.all(Object.entries(stage).map(runStep));
  for (const { held } of ended) process.stdout.write(held);
  results.push(...ended);
  if (ended.some(({ passed }) => !passed)) break;
}

const total = { name: 'In all', passed: results.every(({ passed }) => passed), ms: performance.now() - start };
console.log('\n== Times');
for (const { name, passed, ms } of [...results, total]) {
  console.log(`${name.padEnd(22)}${(ms / 1000).toFixed(0).padStart(4)} s  ${passed ? 'passed' : 'FAILED'}`);
}
if (!total.passed) process.exitCode = 1;
