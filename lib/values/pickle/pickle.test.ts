import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../budget';
import { outline, readSamples } from '../fixtures/outline';
import { decodePickle } from './pickle';

const sample = readSamples(new URL('./fixtures/python.txt', import.meta.url));
const decode = (data: Buffer) => outline(decodePickle(data, new Budget()));
const fault = (code: string) => expect.objectContaining({ name: 'Fault', code });
const SEEDED = { seed: 5, numRuns: 200 };
const latin1 = (text: string) => Buffer.from(text, 'latin1');

const written = [
  ['scalars', '[null, true, false, 0, 255, 65535, -1, 1.5, -0, Infinity, NaN, 1e+100]'],
  [
    'integers',
    '[-8589934592, 9223372036854775807, -9223372036854775808, 18446744073709551616, -1000000000000000000000000000000]',
  ],
  ['text', "['é🧾', 'a\\u0041\n\u0000', '']"],
  ['bytes', "[bytes'', bytes'café', bytearray'ab', bytearray'']"],
  [
    'containers',
    "[tuple[], tuple[1], tuple[1, 2], tuple[1, 2, 3], tuple[1, 2, 3, 4], set[1], frozenset[2], {'__proto__': 1, *2: 2}]",
  ],
  ['references', '[[1], *1, [*2], tuple[[*3]]]'],
  [
    'collections',
    "[collections.OrderedDict{'b': 1, 'a': 2}, collections.defaultdict{'a': [1]}, collections.deque[1, 2], collections.OrderedDict(value=collections.OrderedDict{'a': 1}, note='n')]",
  ],
  [
    'dates',
    '[datetime.date<2024-02-29>, datetime.time<01:02:03.000004>, datetime.datetime<2024-12-31T23:59:58.999999>, datetime.datetime<2024-01-02T00:00:00-03:30>, datetime.datetime<2024-01-02T00:00:00[Europe/Paris]>, datetime.timedelta(days=1, seconds=2, microseconds=3)]',
  ],
  ['library', '[decimal.Decimal<1249.90>, uuid.UUID<00345678-1234-5678-1234-567812345678>, complex(real=1, imag=2)]'],
  ['objects', '[__main__.Point(x=1, me=*1), __main__.Slots(a=1), __main__.Tier(args=tuple[1]), class<__main__.Point>]'],
];

describe('decodePickle', () => {
  it.each(written)('reads %s alike in every protocol', (name, expected) => {
    for (let protocol = 0; protocol <= 5; protocol++) expect(decode(sample(`${name}/${protocol}`))).toBe(expected);
  });

  it.each([
    ['subclass/0', '__main__.Tags(args=tuple[[1]], x=2)'],
    ['subclass/2', '__main__.Tags(items=[1], x=2)'],
    ['keywords', "__main__.Kw(args=tuple[1], kwargs={'k': 2})"],
  ])('records how %s is made', (name, expected) => expect(decode(sample(name))).toBe(expected));

  it.each(written)('refuses %s cut short or with more after it', (name) => {
    const data = sample(`${name}/2`);
    for (let end = 0; end < data.length; end++) expect(() => decode(data.subarray(0, end))).toThrow(fault('bad-reply'));
    expect(() => decode(Buffer.concat([data, Buffer.from('0')]))).toThrow(fault('bad-reply'));
  });

  it.each([
    ["S'a\\n\\x41\\101\\\\'\n.", "'a\nAA\\'"],
    ['(U\x01aT\x01\0\0\0bL5L\nl.', "['a', 'b', 5]"],
    ['(\x8d\x01\0\0\0\0\0\0\0a\x8e\x01\0\0\0\0\0\0\0bl.', "['a', bytes'b']"],
    ['(K\x01im\nC\n.', 'm.C(args=tuple[1])'],
    ['(cm\nC\nK\x01o.', 'm.C(args=tuple[1])'],
    ['cm\nC\n)RK\x01K\x02sK\x03b.', 'm.C(items={1: 2}, state=3)'],
    ['cm\nC\n)R)R.', 'call(callable=m.C())'],
    ['(Pa\nK\x01Ql.', "[persistent reference(id='a'), persistent reference(id=1)]"],
    ['(\x82\x01\x83\0\x01\x84\0\0\x01\0l.', '[class<extension 1>, class<extension 256>, class<extension 65536>]'],
    ['\x97\x98.', 'out-of-band buffer<not stored in the pickle>'],
    ['(]2r\0\x01\0\0j\0\x01\0\0(N1(0l.', '[[], *1, *1]'],
    ['ccollections\nOrderedDict\n(((K\x01K\x02lltR.', 'collections.OrderedDict{1: 2}'],
  ])('reads the rarer opcodes of %j', (data, expected) => expect(decode(latin1(data))).toBe(expected));

  it.each([
    '.',
    'NN.',
    '(N.',
    '\x80\x06N.',
    'h\0.',
    'Ix\n.',
    'F\n.',
    'NNa.',
    'NNb.',
    '(Nd.',
    'NN\x93.',
    'V\\Uffffffff\n.',
    'B\xff\xff\xff\xff.',
  ])('refuses %j', (data) => expect(() => decode(latin1(data))).toThrow(fault('bad-reply')));

  it('keeps every digit of an integer', () => {
    fc.assert(
      fc.property(fc.bigInt(-(2n ** 127n), 2n ** 127n - 1n), (integer) => {
        const bytes = Buffer.from(BigInt.asUintN(128, integer).toString(16).padStart(32, '0'), 'hex').reverse();
        expect(decode(Buffer.concat([latin1('\x8a\x10'), bytes, latin1('.')]))).toBe(String(integer));
      }),
      SEEDED,
    );
  });

  it('writes a huge integer in hex', () => {
    expect(decode(latin1(`\x8b\0\x20\0\0${'\x11'.repeat(8192)}.`))).toBe(`0x${'11'.repeat(8192)}`);
  });

  it('counts the copies that references ask for', () => {
    const data = `cbuiltins\nset\nq\0(${'N'.repeat(2000)}l\x85q\x01${'h\0h\x01R0'.repeat(2000)}0.`;
    expect(() => decode(latin1(data))).toThrow(fault('too-large'));
  });
});
