import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const ROOT = join(__dirname, '..');

test('the linter refuses an import that points up, however it is written', () => {
  const cases: [file: string, source: string, refused: boolean][] = [
    ['lib/naming/a.ts', '@/lib/engines/endpoint', true],
    ['lib/naming/b.ts', '@/lib/model/keys', false],
    ['lib/engines/redis/a.ts', '@/lib/monitor/fleet', true],
    ['lib/engines/redis/b.ts', '../../monitor/fleet', true],
    ['lib/config/a.ts', '@/lib/access/logins', true],
    ['lib/config/b.ts', '@/lib/engines/endpoint', false],
    ['lib/metrics/a.ts', '@/lib/runtime', true],
    ['lib/metrics/b.ts', '../runtime', true],
    ['lib/metrics/c.ts', '@/lib/history/rollup', false],
    ['lib/runtime.ts', '@/lib/http/api/route', true],
    ['lib/http/a.ts', '@/lib/runtime', false],
    ['lib/model/a.ts', '@/lib/client/api', true],
    ['lib/client/a.ts', '@/components/ui/section', true],
    ['components/a.ts', '@/lib/engines/endpoint', true],
    ['components/b.ts', '@/lib/client/api', false],
  ];
  const folder = mkdtempSync(join(tmpdir(), 'cachescope-floors-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { vcs: _, $schema: __, ...settings } = JSON.parse(readFileSync(join(ROOT, 'biome.json'), 'utf8'));
  writeFileSync(join(folder, 'biome.json'), JSON.stringify(settings));
  for (const [file, source] of cases) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), `import type { A } from '${source}';\n\nexport type B = A;\n`);
  }

  const lint = ['lint', '--only=style/noRestrictedImports', '--reporter=github', '.'];
  const { stdout } = spawnSync(join(ROOT, 'node_modules/.bin/biome'), lint, { cwd: folder, encoding: 'utf8' });
  expect(cases.map(([file, source]) => [file, source, stdout.includes(`${file},`)])).toEqual(cases);
});

test('no folder of lib imports one that leads back to it', () => {
  const imports = new Map<string, Set<string>>();
  for (const file of readdirSync(join(ROOT, 'lib'), { recursive: true, encoding: 'utf8' })) {
    if (!/\.(ts|mjs)$/.test(file) || /\.test\.|\btesting\b/.test(file)) continue;
    const from = file.split(sep)[0].replace('.ts', '');
    const targets = imports.get(from) ?? new Set();
    for (const [, source] of readFileSync(join(ROOT, 'lib', file), 'utf8').matchAll(/from '((?:@\/lib\/|\.)[^']+)'/g)) {
      targets.add((source.startsWith('@') ? join(source.slice(6)) : join(dirname(file), source)).split(sep)[0]);
    }
    targets.delete(from);
    imports.set(from, targets);
  }
  expect(imports.get('metrics')).toContain('history');

  const circles = [...imports].flatMap(([folder, targets]) => {
    const reached = new Set(targets);
    for (const next of reached) for (const further of imports.get(next) ?? []) reached.add(further);
    return reached.has(folder) ? [folder] : [];
  });
  expect(circles).toEqual([]);
});
