// Next fixes its base path at build time, so the app is built under a placeholder. See lib/http/server/pages-copy.ts.
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fillBasePath } from '../lib/http/server/base-placeholder.mjs';

/**
 * Makes the app serve at the root as it is, and keeps the files that name the base path as templates.
 * @param {string} app
 * @param {string} templates
 */
export function settleAtRoot(app, templates) {
  const built = join(app, '.next');
  for (const name of readdirSync(built, { recursive: true, encoding: 'utf8' })) {
    const file = join(built, name);
    if (!statSync(file).isFile()) continue;
    if (/\.(map|nft\.json)$/.test(name)) {
      rmSync(file);
      continue;
    }
    const template = readFileSync(file, 'latin1');
    const text = fillBasePath(template, '');
    if (text === template) continue;
    cpSync(file, join(templates, name));
    writeFileSync(file, text, 'latin1');
  }
}
