import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { testKinds } from './test-kinds';

test('a test is pure unless its imports lead to starting a program', () => {
  const root = mkdtempSync(join(tmpdir(), 'cachescope-kinds-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'lib'));
  const files = {
    'start.ts': "import {\n  spawn,\n} from 'node:child_process';",
    'helper.ts': "import './circle';\nexport { start } from '@/lib/start';",
    'circle.ts': "import './helper';",
    'far.test.ts': "import { start } from './circle';",
    'lazy.test.ts': "await import('./start');",
    'plain.test.ts': "import { z } from 'zod';",
    'types.test.ts': "import type { Server } from './start';",
  };
  for (const [name, code] of Object.entries(files)) writeFileSync(join(root, 'lib', name), code);
  expect(testKinds(root, ['lib'])).toEqual({
    live: ['lib/far.test.ts', 'lib/lazy.test.ts'],
    pure: ['lib/plain.test.ts', 'lib/types.test.ts'],
  });
});
