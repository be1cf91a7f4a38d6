import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { actionGroups } from './wording';

const API = join(__dirname, '../../app/api');

test('the page has words for exactly the actions that are recorded', () => {
  const routes = readdirSync(API, { recursive: true }).filter((path) => path.endsWith('route.ts'));
  const declared = routes.flatMap((path) =>
    [...readFileSync(join(API, path), 'utf8').matchAll(/\baction: '([^']+)'/g)].map(([, action]) => action),
  );
  const worded = Object.values(actionGroups).flatMap(Object.keys);
  expect(new Set(worded)).toEqual(new Set([...declared, 'login', 'request']));
});
