import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ReplyGuard } from './reply-guard';
import { bulk } from './testing/scripted-redis';

const { reply } = fc.letrec((tie) => ({
  reply: fc.oneof(
    { maxDepth: 3 },
    fc.string({ unit: 'binary' }).map((text) => bulk(`${text}\r\n*99999999999\r\n`)),
    fc.constantFrom('$-1\r\n', '*-1\r\n', '+OK\r\n', '-ERR no\r\n', ':-2\r\n', bulk('')),
    fc.array(tie('reply'), { maxLength: 4 }).map((items) => `*${items.length}\r\n${items.join('')}`),
  ),
}));

test('passes any reply, however it is cut, and still sees what follows it', () => {
  const property = fc.property(reply, fc.integer({ min: 1, max: 20 }), (text, step) => {
    const [guard, data] = [new ReplyGuard(100_000), Buffer.from(text)];
    for (let at = 0; at < data.length; at += step) expect(guard.check(data.subarray(at, at + step))).toBe('ok');
    expect(guard.check(Buffer.from('$100000\r\n'))).toBe('too-large');
  });
  fc.assert(property, { seed: 6379, numRuns: 200 });
});
