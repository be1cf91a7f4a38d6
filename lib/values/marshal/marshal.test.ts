import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../budget';
import { outline, readSamples } from '../fixtures/outline';
import { decodeMarshal } from './marshal';

const sample = readSamples(new URL('./fixtures/ruby.txt', import.meta.url));
const decode = (data: Buffer) => outline(decodeMarshal(data, new Budget()));
const fault = (code: string) => expect.objectContaining({ name: 'Fault', code });
const SEEDED = { seed: 5, numRuns: 200 };
const stream = (text: string) => Buffer.from(`\x04\x08${text}`, 'latin1');

const written = [
  ['scalars', '[null, true, false, 1.5, -0, 1e+100, Infinity, NaN]'],
  [
    'integers',
    '[0, 1, 122, 123, -123, -124, 255, 256, -256, -257, 65536, 1073741823, -1073741824, 1073741824, 9223372036854775807, -18446744073709551616]',
  ],
  ['symbols', "[symbol<a>, symbol<é>, symbol<a>, symbol<é>, symbol<E>, 'x']"],
  ['encodings', "['🎁', ISO-8859-1'é', Shift_JIS'日本', Shift_JIS'語', Windows-1252'€', UTF-16LE'é', 'b', 's', 's']"],
  [
    'links',
    "[1.5, 1.5, 1180591620717411303424, 1180591620717411303424, 1099511627776, Regexp</é+/mi>, Regexp</é+/mi>, class<String>, module<Kernel>, class<String>, 's', 's', [*1]]",
  ],
  ['hashes', "[{'__proto__': 1, [1]: 2}, Hash(value={symbol<a>: 1}, default=5), Hash{symbol<a>: 1}]"],
  ['objects', "[Shop::Cart(@id=1, @me=*1), Line(sku='A', qty=2), Range(excl=false, begin=1, end=2)]"],
  ['custom', "[Dumped(data='é', @v='in'), *1, Marshalled(data=[1, 'x']), *2, 's', 's']"],
  [
    'wrapped',
    "[Tags[1], Name'x', Array(value=[1], extended=module<Mark>), Object(extended=module<Mark>), String(value='n', @a=1), *5]",
  ],
  [
    'times',
    "[Time<2024-01-02T03:04:05.123456789+05:30>, Time<2024-01-02T03:04:05.123456789+05:30>, Time<1969-12-31T23:59:59Z>, Date<2024-02-29>, 's', 's']",
  ],
  ['library', '[BigDecimal<0.125e2>, Rational<1/3>, Set(@hash=Hash(value={1: true}, default=false))]'],
];

describe('decodeMarshal', () => {
  it.each(written)('reads %s', (name, expected) => expect(decode(sample(name))).toBe(expected));

  it.each(written)('refuses %s cut short or with more after it', (name) => {
    const data = sample(name);
    for (let end = 0; end < data.length; end++) expect(() => decode(data.subarray(0, end))).toThrow(fault('bad-reply'));
    expect(() => decode(Buffer.concat([data, Buffer.from('0')]))).toThrow(fault('bad-reply'));
  });

  it.each([
    ['d:\x06Ci\x06', 'C(data=1)'],
    ['M\x06K', 'module<K>'],
    ['f\x0b1.5\0ab', '1.5'],
    ['I"\x06a\x06:\x0dencoding"\x06?', "?'a'"],
  ])('reads the rarer %j', (data, expected) => expect(decode(stream(data))).toBe(expected));

  it.each(['@\0', ';\0', '[\xfa', '[\x04\xff\xff\xff\x7f', 'oi\0\0', 'f\x06x', 'l?\0', '?', '[\x06I@\0\0'])(
    'refuses %j',
    (data) => expect(() => decode(stream(data))).toThrow(fault('bad-reply')),
  );

  it.each(['[\x06', 'I:\x06a\x06'])('stops at the depth limit in %j', (level) => {
    expect(() => decode(stream(level.repeat(5000)))).toThrow(fault('too-large'));
  });

  it('keeps every digit of a bignum', () => {
    fc.assert(
      fc.property(fc.bigInt(1n, 2n ** 128n - 1n), fc.constantFrom('+', '-'), (size, sign) => {
        const bytes = Buffer.from(size.toString(16).padStart(32, '0'), 'hex').reverse();
        expect(decode(Buffer.concat([stream(`l${sign}\x0d`), bytes]))).toBe(String(sign === '-' ? -size : size));
      }),
      SEEDED,
    );
  });
});
