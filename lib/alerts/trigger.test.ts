import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Condition, Trigger } from './trigger';

const POLL_MS = 2000;
const evictions: Condition = {
  metric: 'evictionsPerSec',
  direction: 'above',
  threshold: 1,
  forMs: 10_000,
  resolveAfterMs: null,
};
const level: Condition = { ...evictions, metric: 'connections' };
const figures = { X: 100, x: 2, '.': 0, '?': null, '-': 'exempt' } as const;

/** A letter a poll: `X` is far over, `x` just over, `.` calm, `?` missing and `-` exempt. `F` in the result is firing. */
function run(rule: Condition, polls: string): string {
  const trigger = new Trigger();
  return Array.from(polls, (poll, index) => {
    trigger.observe(rule, index * POLL_MS, figures[poll as keyof typeof figures]);
    return trigger.firing ? 'F' : '_';
  }).join('');
}

test.each([
  ['a steady breach', evictions, 'XXXXXXX', '_____FF'],
  ['one blip', evictions, 'X.........', '__________'],
  ['a blip over two polls', evictions, 'XX........', '__________'],
  ['two blips far apart', evictions, 'X......X......', '______________'],
  ['batches', evictions, 'X..X..X..X..X', '______FFFFFFF'],
  ['batches that average less than the threshold', evictions, 'x..x..x..x..x', '_____________'],
  ['small batches, then a steady breach', evictions, 'x..x..xxxxxx', '___________F'],
  ['a level that dips', level, 'XXXX.XXXX.XXXXXX', '_______________F'],
  ['a short gap before firing', level, 'XX??XX', '_____F'],
  ['a long gap before firing', level, 'XX??????XX', '__________'],
  ['calm', level, 'XXXXXX......', '_____FFFFFF_'],
  ['calm that is broken', level, 'XXXXXX....X....', '_____FFFFFFFFFF'],
  ['missing data', level, 'XXXXXX....?????????.', '_____FFFFFFFFFFFFFFF'],
  ['a rule that stops applying', level, 'XXXXXX------', '_____FFFFFF_'],
  ['no wait', { ...level, forMs: 0 }, 'X.X.X....', 'FFFFFFFF_'],
  ['its own calm', { ...level, forMs: 0, resolveAfterMs: 2000 }, 'X..', 'FF_'],
  ['below', { ...level, direction: 'below' } as const, 'X......', '______F'],
])('%s', (_, rule, polls, states) => expect(run(rule, polls)).toBe(states));

test('batches are reported by their mean', () => {
  const trigger = new Trigger(true);
  for (const [index, value] of [90, 0, 0, 90].entries()) trigger.observe(evictions, index * POLL_MS, value);
  expect(trigger.value).toBe(30);
});

test('whatever comes, it fires only on a breach of some age, and resolves only after unbroken calm', () => {
  const polls = fc.string({ unit: fc.constantFrom(...'XXx...?-'), maxLength: 200, size: 'max' });
  let changes = 0;
  fc.assert(
    fc.property(fc.constantFrom(evictions, level), polls, (rule, polls) => {
      const states = run(rule, polls);
      for (const { index } of states.matchAll(/(?<!F)F/g)) {
        expect(polls[index]).toMatch(/x/i);
        expect(polls.slice(states.lastIndexOf('F', index - 1) + 1, Math.max(0, index - 4))).toMatch(/x/i);
      }
      for (const { index } of states.matchAll(/(?<=F)_/g)) {
        expect(polls.slice(index - 5, index + 1)).toMatch(/^[.-]{6}$/);
        changes++;
      }
    }),
    { seed: 6, numRuns: 500 },
  );
  expect(changes).toBeGreaterThan(20);
});
