import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_LINE_BYTES, ReplyReader } from './reply-reader';
import { packetSizes, packetsOf, SEEDED } from './testing/packets';

const value = fc.oneof(fc.uint8Array({ maxLength: 500 }), fc.constantFrom('a\r\nEND\r\nb', 'привет', '\r\n', ''));

test('frames values by their length, however the packets fall', () => {
  fc.assert(
    fc.property(fc.array(value), packetSizes, fc.nat(20), (sent, sizes, maxBytes) => {
      const values = sent.map((bytes) => Buffer.from(bytes));
      const stream = Buffer.concat(
        values.flatMap((bytes) => [Buffer.from(`${bytes.length}\r\n`), bytes, Buffer.from('\r\n')]),
      );
      const packets = packetsOf(stream, sizes);
      const reader = new ReplyReader();
      for (const bytes of values) {
        let line = reader.line();
        for (; line === null; line = reader.line()) reader.push(packets.shift());
        const block = { length: Number(line), into: Buffer.alloc(Math.min(Number(line), maxBytes)) };
        while (!reader.block(block)) {
          expect(reader.unread).toBeLessThan(2);
          reader.push(packets.shift());
        }
        expect(block.into).toEqual(bytes.subarray(0, maxBytes));
      }
      expect([reader.unread, packets.length]).toEqual([0, 0]);
    }),
    SEEDED,
  );
});

test('refuses an endless line', () => {
  const reader = new ReplyReader();
  reader.push(Buffer.alloc(MAX_LINE_BYTES, 'x'));
  expect(reader.line()).toBeNull();
  reader.push(Buffer.from('x'));
  expect(() => reader.line()).toThrow(/a line of more than/);
});
