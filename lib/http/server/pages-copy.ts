import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Fault, problemOf } from '@/lib/model/fault';
import { fillBasePath } from './base-placeholder.mjs';

export interface Pages {
  dir: string;
  discard(): void;
}

function copyTo(dir: string, dist: string, base: string): Pages {
  const remove = () => rmSync(dir, { recursive: true, force: true });
  const discard = () => {
    try {
      remove();
    } catch {
      // A failing disk must not hold up the stop. The next start tries again.
    }
  };
  const templates = join(dist, 'base-templates');
  try {
    remove();
    // Written, not copied: a copy would keep the modes of a read-only install.
    for (const from of [join(dist, 'app/.next'), templates]) {
      for (const name of readdirSync(from, { recursive: true, encoding: 'utf8' })) {
        if (!statSync(join(from, name)).isFile()) continue;
        const bytes = readFileSync(join(from, name));
        const file = join(dir, '.next', name);
        mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
        writeFileSync(file, from === templates ? fillBasePath(bytes.toString('latin1'), base) : bytes, 'latin1');
      }
    }
    writeFileSync(join(dir, 'package.json'), '{"private":true}\n');
    symlinkSync(join(dist, 'app/node_modules'), join(dir, 'node_modules'), 'junction');
  } catch (error) {
    discard();
    throw error;
  }
  return { dir, discard };
}

/**
 * The built app for a base path. At the root that is the installed one, and nothing is written. Under a path it is a
 * copy, by choice in the data folder: this process has locked it, and nothing sweeps old files from it.
 */
export function pagesFor(dist: string, base: string, dataDir: string): Pages {
  if (!base) return { dir: join(dist, 'app'), discard: () => {} };
  const problems: string[] = [];
  for (const place of [
    () => join(dataDir, 'cachescope.pages'),
    () => mkdtempSync(join(tmpdir(), 'cachescope-pages-')),
  ]) {
    try {
      return copyTo(place(), dist, base);
    } catch (error) {
      problems.push(problemOf(error).message);
    }
  }
  throw new Fault(
    'storage',
    `To serve under ${base}, Cachescope needs room for a copy of its pages in ${dataDir} or ${tmpdir()}: ${problems.join('; ')}.`,
  );
}
