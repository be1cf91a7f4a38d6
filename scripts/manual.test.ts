import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { loadSettings } from '@/lib/config/load-settings';
import { hashPassword } from '@/lib/config/password-hash';
import { Settings } from '@/lib/config/settings';

const ROOT = join(__dirname, '..');
const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');
const chapters = readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []));
const pages = ['README.md', ...chapters];

const captured = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, first = '']) => first);
const prose = (page: string) => read(page).replace(/^```.*?^```/gms, '');
const linksOf = (page: string) => captured(prose(page), /\]\((?!https?:)([^)]+)\)/g);

/** As GitHub derives them from headings. */
const anchorsOf = (page: string) =>
  captured(prose(page), /^#+ (.+)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every relative link leads to a file, and to a heading in it', () => {
  const broken = pages.flatMap((page) =>
    linksOf(page).flatMap((link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(page), path) : page;
      const found = existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return found ? [] : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test('the README leads to every page, and the settings page names every section of the file', () => {
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(chapters));
  const listed = captured(read('docs/settings.md'), /^\| `(\w+)/gm);
  expect(listed).toEqual(expect.arrayContaining(Object.keys(Settings.shape)));
});

test('every example of settings loads', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'cachescope-manual-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const config = join(folder, 'cachescope.yaml');
  writeFileSync(join(folder, 'ca.pem'), String(rootCertificates[0]));
  const made = { HASH: await hashPassword('a password'), URL: 'https://example.com/hook' };
  const examples = pages.flatMap((page) => captured(read(page), /^```yaml\n(?!# prometheus\.yml)(.*?)^```/gms));
  expect(examples.length).toBeGreaterThan(5);

  for (const example of examples) {
    writeFileSync(config, example);
    for (const file of captured(example, /File: (\w[\w.]*)/g)) writeFileSync(join(folder, file), 'secret');
    const variables = captured(example, /\$\{(\w+)\}/g).map((name) => [
      name,
      Object.entries(made).find(([ending]) => name.endsWith(ending))?.[1] ?? 'secret',
    ]);
    expect(() => loadSettings({ config }, Object.fromEntries(variables)), example).not.toThrow();
  }
});
