import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packetSizes, packetsOf, SEEDED } from '../testing/packets';
import { DumpParser } from './dump-parser';

const NOW = 1_800_000_000;
const item = fc.record({
  name: fc.uint8Array({ minLength: 1, maxLength: 250 }).map((bytes) => Buffer.from(bytes).toString('latin1')),
  ttlSec: fc.oneof(fc.constant(-1), fc.nat(2 ** 30)),
  idleSec: fc.nat(1e6),
  fetched: fc.boolean(),
  slab: fc.integer({ min: 1, max: 63 }),
  bytes: fc.nat(2 ** 30),
});
const encoded = (name) =>
  name.replace(/[^\w.~-]/g, (char) => `%${Buffer.from(char, 'latin1').toString('hex').toUpperCase()}`);
const lineOf = ({ name, ttlSec, idleSec, fetched, slab, bytes }) =>
  `key=${encoded(name)} exp=${ttlSec < 0 ? -1 : NOW + ttlSec} la=${NOW - idleSec} cas=18446744073709551615 fetch=${fetched ? 'yes' : 'no'} cls=${slab} size=${bytes}`;

function parse(packets, now = NOW) {
  const keys = [];
  const parser = new DumpParser(({ source, start, end, type: _, ...facts }) =>
    keys.push({ name: source.toString('latin1', start, end), ...facts }),
  );
  let status = null;
  for (const packet of packets) {
    const chunk = Buffer.from(packet);
    status ??= parser.push(chunk, now);
    // The socket reads its next chunk into the same memory.
    chunk.fill('#');
  }
  return { keys, status };
}

test.each([
  ['1.6.18', '', '\n'],
  ['1.6.45', 'OK\r\n', ' flags=0 ext_page=1 ext_offset=2 \n'],
])('reads a dump of %s, however the packets fall', (_, opening, ending) => {
  fc.assert(
    fc.property(fc.array(item), packetSizes, (keys, sizes) => {
      const stream = Buffer.from(`${opening}${keys.map((key) => lineOf(key) + ending).join('')}END\r\n`);
      expect(parse(packetsOf(stream, sizes))).toEqual({ keys, status: 'END' });
    }),
    SEEDED,
  );
});

test('reads damaged lines alike in any packets, or calls them a bad reply', () => {
  const scrap = fc.constantFrom('key=', '\nkey=', '%', '%4', '%41', ' ', '=', 'exp=', 'la=', '-1', '7', '\n', 'a');
  const outcome = (packets) => {
    try {
      return parse(packets);
    } catch (fault) {
      expect(fault.code).toBe('bad-reply');
      return fault.code;
    }
  };
  fc.assert(
    fc.property(fc.array(scrap, { maxLength: 30 }), packetSizes, (scraps, sizes) => {
      const stream = Buffer.from(`key=${scraps.join('')}\nEND\r\n`);
      expect(outcome(packetsOf(stream, sizes))).toEqual(outcome([stream]));
    }),
    SEEDED,
  );
});

test('leaves unknown what a line lacks, and times without a clock', () => {
  const { keys } = parse(['key=a exp=-1 la=5 cls=1 size=60\nkey=b exp=9 la=5\n'], null);
  expect(keys).toEqual([
    { name: 'a', ttlSec: -1, idleSec: null, fetched: null, slab: 1, bytes: 60 },
    { name: 'b', ttlSec: null, idleSec: null, fetched: null, slab: null, bytes: null },
  ]);
});

test('refuses an endless line', () => {
  expect(() => parse(['key=', ...Array(10).fill('x'.repeat(1000))])).toThrow(/a line of more than/);
});
