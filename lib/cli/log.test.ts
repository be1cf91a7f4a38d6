import { expect, test } from 'vitest';
import { openLog } from './log';

function record(level) {
  const lines = [];
  return { lines, log: openLog({ CACHESCOPE_LOG_LEVEL: level }, { write: (line) => lines.push(JSON.parse(line)) }) };
}

test.each([
  [undefined, ['info', 'error']],
  ['DEBUG', ['debug', 'info', 'error']],
  ['warn', ['error']],
  ['silent', []],
])('level %s', (level, written) => {
  const { lines, log } = record(level);
  for (const name of ['debug', 'info', 'error']) log[name]('text');
  expect(lines.map((line) => line.level)).toEqual(written);
});

test('an unknown level is a bad setting', () => {
  expect(() => record('loud')).toThrow(/CACHESCOPE_LOG_LEVEL: Use one of debug/);
});

test('an error brings no secret along', () => {
  const { lines, log } = record('info');
  const error = new Error('redis://app:secret@cache:6379/0 and https://hooks.example.com/secret?key=secret failed');
  log.error({ err: Object.assign(error, { code: 'E1', command: { name: 'auth', args: ['secret'] } }) }, 'Failed');
  expect(lines[0].err).toMatchObject({
    code: 'E1',
    message: 'redis://cache:6379 and https://hooks.example.com failed',
  });
  expect(JSON.stringify(lines)).not.toContain('secret');
});
