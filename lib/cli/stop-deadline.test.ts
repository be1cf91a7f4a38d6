import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';

function stopWhile(work) {
  const module = JSON.stringify(join(__dirname, 'stop-deadline.ts'));
  const script = `process.on('SIGTERM', () => {}); require(${module}).startStopDeadline(console); ${work}`;
  return spawnSync(process.execPath, ['--require', 'tsx/cjs', '-e', script], { encoding: 'utf8', timeout: 50_000 });
}

test('work that never ends is cut off ahead of a timer of 2 s', () => {
  const { status, stdout, stderr } = stopWhile(`setInterval(() => console.log('still here'), 2000)`);
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '', stderr: expect.stringContaining('cut off') });
});

test('a name lookup under way is not waited for', () => {
  const { signal, error } = stopWhile(`require('node:dns').lookup('localhost', () => {}); process.exit()`);
  expect({ signal, error }).toEqual({ signal: 'SIGTERM', error: undefined });
});
