import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { pagesFor } from './pages-copy';

let dist;
let unwritable;

beforeEach(() => {
  dist = mkdtempSync(join(tmpdir(), 'cachescope-'));
  const files = { 'app/.next/a.js': 'root', 'base-templates/a.js': 'é /__BASE__/x \\/__BASE__ %2F__BASE__', file: '' };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dist, name)), { recursive: true });
    writeFileSync(join(dist, name), text);
  }
  unwritable = join(dist, 'file/folder');
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(dist, { recursive: true });
});

test('with no room in the data folder, the copy goes to the temporary one', () => {
  const pages = pagesFor(dist, '/a/b', unwritable);
  expect(readFileSync(join(pages.dir, '.next/a.js'), 'utf8')).toBe('é /a/b/x \\/a\\/b %2Fa%2Fb');
  pages.discard();
  expect(existsSync(pages.dir)).toBe(false);
});

test('with no room anywhere, the root is served and a path is refused with the reason', () => {
  vi.stubEnv('TMPDIR', unwritable);
  expect(pagesFor(dist, '', unwritable).dir).toBe(join(dist, 'app'));
  expect(() => pagesFor(dist, '/cache', unwritable)).toThrow(/under \/cache.*needs room/);
});
