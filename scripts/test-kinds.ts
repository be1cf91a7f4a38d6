import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

const IMPORT = /^(?:import|export) (?!type )(?:[^;'=]*? from )?'([^']+)';|\bimport\('([^']+)'\)/gm;

/** Sorts the test files by their imports: a pure one cannot start a program, as it never reaches `node:child_process`. */
export function testKinds(root: string, folders: string[]): { pure: string[]; live: string[] } {
  const known = new Map<string, string[]>();

  function resolve(name: string, from: string): string {
    if (!/^(\.|@\/)/.test(name)) return name;
    const path = name.startsWith('@/') ? join(root, name.slice(2)) : join(dirname(from), name);
    const files = ['', '.ts', '.tsx', '/index.ts'].map((ending) => path + ending);
    return files.find((file) => statSync(file, { throwIfNoEntry: false })?.isFile()) ?? name;
  }

  function importsOf(file: string): string[] {
    if (!known.has(file) && file.startsWith(root)) {
      const found = [...readFileSync(file, 'utf8').matchAll(IMPORT)];
      known.set(
        file,
        found.map(([, name, lazy]) => resolve(name ?? lazy ?? '', file)),
      );
    }
    return known.get(file) ?? [];
  }

  function startsPrograms(test: string): boolean {
    const reached = new Set([join(root, test)]);
    for (const file of reached) for (const imported of importsOf(file)) reached.add(imported);
    return reached.has('node:child_process');
  }

  const tests = folders.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.test.ts'))
      .map((name) => `${folder}/${name.replaceAll(sep, '/')}`),
  );
  const live = tests.filter(startsPrograms);
  return { live, pure: tests.filter((test) => !live.includes(test)) };
}
