import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../budget';
import { outline, readSamples } from '../fixtures/outline';
import { decodeJava } from './java';

const sample = readSamples(new URL('./fixtures/openjdk.txt', import.meta.url));
const decode = (data: Buffer) => outline(decodeJava(data, new Budget()));
const fault = (code: string) => expect.objectContaining({ name: 'Fault', code });
const SEEDED = { seed: 5, numRuns: 200 };
const stream = (hex: string) => Buffer.from(`aced0005${hex.replaceAll(' ', '')}`, 'hex');
const UID = '00'.repeat(8);

describe('decodeJava', () => {
  it.each([
    ['text', "'é日🎁\u0000'"],
    ['boxed', "stream[null, true, -1, char'c', -2, 3, -9223372036854775808, 0.1, 2.25]"],
    [
      'arrays',
      "stream[int[][][int[][1], int[][]], byte[]'hi', java.lang.String[]['a', null], long[][9223372036854775807], class<java.lang.String>]",
    ],
    ['hierarchy', 'stream[Item(Base#id=1, id=2, me=*1, tier=Tier<GOLD>), Tier<GOLD>]'],
    [
      'custom',
      "stream[Custom(a=1, written data=[block data'hi', 'x']), Skips(written data=[block data'hi']), Ext(written data=[block data'ext']), Tags(java.util.ArrayList#value=Tags[1], n=1)]",
    ],
    [
      'lists',
      'stream[java.util.ArrayList[*1], java.util.LinkedList[1], java.util.ArrayDeque[1], java.util.LinkedHashSet[1], java.util.TreeSet[1], java.util.Vector[1], java.util.Arrays$ArrayList[1], java.util.List[1], java.util.Set[1], java.util.PriorityQueue[1]]',
    ],
    [
      'maps',
      "stream[java.util.HashMap{'__proto__': 1}, java.util.LinkedHashMap{'__proto__': 1}, java.util.TreeMap{'__proto__': 1}, java.util.Hashtable{'__proto__': 1}, java.util.concurrent.ConcurrentHashMap{'__proto__': 1}, java.util.Map{'__proto__': 1}, java.util.EnumMap{Tier<GOLD>: 1}]",
    ],
    [
      'library',
      'stream[java.util.Date<2023-11-14T22:13:20.123Z>, -1180591620717411303424, 0, java.math.BigDecimal<-0.050>, java.math.BigDecimal<1E3>, java.util.UUID<f0345678-1234-5678-9234-567812345678>, java.time.Instant<2023-11-14T22:13:20.000000005Z>, java.time.LocalDate<2024-02-29>]',
    ],
    ['proxy', 'Proxy(java.lang.Runnable)(java.lang.reflect.Proxy#h=Handler())'],
    ['reset', `stream['a', block data'${'b'.repeat(1100)}', 'c', 'c']`],
  ])('reads %s', (name, expected) => expect(decode(sample(name))).toBe(expected));

  it.each(['text', 'proxy'])('refuses %s cut short or with more after it', (name) => {
    const data = sample(name);
    for (let end = 0; end < data.length; end++) expect(() => decode(data.subarray(0, end))).toThrow(fault('bad-reply'));
    expect(() => decode(Buffer.concat([data, Buffer.from('0')]))).toThrow(fault('bad-reply'));
  });

  it.each([
    ['a handle from before a reset', '74 0001 61 79 71 007e0000'],
    ['a class that is its own parent', `73 72 0001 41 ${UID} 02 0000 78 71 007e0000`],
    ['an array longer than the stream', `75 72 0002 5b49 ${UID} 02 0000 78 70 7fffffff`],
    ['an Externalizable object without blocks', `73 72 0001 41 ${UID} 04 0000 78 70`],
    ['an aborted write', '7b'],
    ['a four-byte character', '74 0004 f09f8e81'],
    ['half a character', '74 0001 c3'],
  ])('refuses %s', (_, hex) => expect(() => decode(stream(hex))).toThrow(fault('bad-reply')));

  it('stops at the depth limit', () => {
    expect(() => decode(stream('73'.repeat(5000)))).toThrow(fault('too-large'));
  });

  it('reads any text as a long string', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (text) => {
        const units = text.split('').map((unit) => unit.charCodeAt(0));
        const bytes = Buffer.from(
          units.flatMap((unit) => {
            if (unit > 0 && unit < 0x80) return [unit];
            const last = 0x80 | (unit & 63);
            return unit < 0x800 ? [0xc0 | (unit >> 6), last] : [0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 63), last];
          }),
        );
        expect(decode(stream(`7c ${bytes.length.toString(16).padStart(16, '0')} ${bytes.toString('hex')}`))).toBe(
          `'${text}'`,
        );
      }),
      SEEDED,
    );
  });
});
