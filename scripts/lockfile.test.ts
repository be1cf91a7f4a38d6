import { expect, test } from 'vitest';
import lockfile from '@/package-lock.json';

test('the lockfile leaves the choice of a registry to whoever installs', () => {
  expect(Object.entries(lockfile.packages).filter(([, entry]) => 'resolved' in entry)).toEqual([]);
});
