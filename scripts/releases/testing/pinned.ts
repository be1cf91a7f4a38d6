import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const fixtures = join(import.meta.dirname, '../fixtures');

export const releases = readdirSync(fixtures).filter((name) => /^\d/.test(name));
export const pinnedPath = (release, name) => join(fixtures, release, name);
export const pinned = (release, name) => JSON.parse(readFileSync(pinnedPath(release, `${name}.json`), 'utf8'));
