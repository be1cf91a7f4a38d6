import fc from 'fast-check';
import { expect, test } from 'vitest';
import { realRedis } from '@/lib/tools/testing/nodes';
import { keyPositionsOf } from './key-positions';
import { MAX_KEY_BYTES, MonitorParser } from './monitor-parser';

const keyPositions = keyPositionsOf([]);
const NAMED = { 10: '\\n', 13: '\\r', 9: '\\t', 7: '\\a', 8: '\\b', 34: '\\"', 92: '\\\\' };
const escaped = (byte) =>
  NAMED[byte] ?? (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : `\\x${byte.toString(16).padStart(2, '0')}`);
const lineOf = (...words) =>
  `+1700000000.250000 [3 [::1]:5000] ${words.map((word) => `"${[...Buffer.from(word)].map(escaped).join('')}"`).join(' ')}\r\n`;

function parse(text, chunkBytes = 64) {
  const events = [];
  const parser = new MonitorParser(
    keyPositions,
    () => {},
    ({ source, start, end, ...event }) => events.push({ ...event, key: source.toString('latin1', start, end) }),
  );
  const bytes = Buffer.from(`+OK\r\n${text}`, 'latin1');
  for (let at = 0; at < bytes.length; at += chunkBytes) parser.push(bytes.subarray(at, at + chunkBytes));
  return { events, parser };
}

test('gives any key and the length of any value, however the stream is cut', () => {
  const pairs = fc.array(fc.tuple(fc.uint8Array({ maxLength: 30 }), fc.uint8Array({ maxLength: 60 })), {
    minLength: 1,
  });
  fc.assert(
    fc.property(pairs, fc.integer({ min: 1, max: 80 }), (written, chunkBytes) => {
      expect(parse(lineOf('MSET', ...written.flat()), chunkBytes).events).toMatchObject(
        written.map(([key, value]) => ({
          key: Buffer.from(key).toString('latin1'),
          bytes: value.length,
          db: 3,
          client: '[::1]:5000',
          time: 1700000000250,
        })),
      );
    }),
    { seed: 7 },
  );
});

test.each([
  [['set', 'k', 'v', 'EX', '1000'], [['k', 1]]],
  [['setex', 'k', '1000', 'vv'], [['k', 2]]],
  [['hset', 'k', 'f', 'vv'], [['k', 3]]],
  [
    ['del', 'a', 'b'],
    [
      ['a', null],
      ['b', null],
    ],
  ],
  [['eval', 'return 1', '1', 'a', 'argument'], [['a', null]]],
  [['eval', 'return 1', '0', 'argument'], []],
  [['auth', 'user', 'secret'], []],
])('finds the keys of %j', (words, expected) => {
  expect(parse(lineOf(...words)).events.map(({ key, bytes }) => [key, bytes])).toEqual(expected);
});

test('holds no byte of a value or a password', () => {
  const { parser, events } = parse(lineOf('set', 'k', 'secret'.repeat(10_000)) + lineOf('auth', 'secret'));
  const buffers = Object.values(parser).filter(Buffer.isBuffer);
  expect(buffers.map((buffer) => buffer.includes('secret'))).toEqual([false, false]);
  expect(events).toMatchObject([{ key: 'k', bytes: 60_000 }]);
});

test('counts a key that is too long to keep, and goes on', () => {
  const { parser, events } = parse(lineOf('mset', 'k'.repeat(MAX_KEY_BYTES + 1), 'long', 'b', 'v'));
  expect(parser.skipped).toBe(1);
  expect(events).toMatchObject([{ key: 'b', bytes: 1 }]);
});

test.each(['-ERR what\r\n', 'x'.repeat(5000)])('refuses what is not a line of MONITOR', (text) => {
  expect(() => parse(text)).toThrow('MONITOR would not send');
});

test.for([
  ['lmove a b left right', 'read write'],
  ['sunionstore a b c', 'write read read'],
  ['zunionstore a 2 b c weights 1 2', 'write read read'],
  ['bitop and a b', 'write read'],
])('%s has keys of two kinds', ([line, kinds]) => {
  const { events } = parse(lineOf(...line.split(' ')).repeat(2));
  expect(events.map(({ kind }) => kind).join(' ')).toBe(`${kinds} ${kinds}`);
});

const EXAMPLES = {
  'zunion zinter zdiff sintercard zintercard lmpop zmpop': '2 a b left',
  'blmpop bzmpop eval evalsha eval_ro evalsha_ro fcall fcall_ro zunionstore zinterstore zdiffstore': '0 2 a b left',
  xread: 'COUNT 5 BLOCK 0 STREAMS a b 1-1 $',
  xreadgroup: 'GROUP group consumer STREAMS 7 b > >',
};

test('each command has the keys that a real Redis finds in it', async () => {
  const { redis } = await realRedis();
  let compared = 0;
  for (const command of keyPositions.keys()) {
    const [info] = await redis.command('INFO', command);
    if (!info) continue;
    const arity = info[1];
    const example = Object.entries(EXAMPLES).find(([names]) => names.split(' ').includes(command))?.[1];
    const args = example?.split(' ') ?? [...'abcdefghijkl'].slice(0, arity > 0 ? arity - 1 : 1 - arity);
    const keys = parse(lineOf(command, ...args)).events.map(({ key }) => key);
    expect.soft(keys, command).toEqual(await redis.command('GETKEYS', command, ...args));
    compared++;
  }
  expect(compared).toBeGreaterThan(120);
});
