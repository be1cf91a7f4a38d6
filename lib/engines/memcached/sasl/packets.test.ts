import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packetSizes, packetsOf, SEEDED } from '../testing/packets';
import { encode, PacketReader } from './packets';

const bytes = (maxLength) => fc.uint8Array({ maxLength }).map((array) => Buffer.from(array));
const reply = fc.record({ key: bytes(20), extras: bytes(8), value: bytes(500), cas: fc.bigInt(0n, 2n ** 64n - 1n) });

test('reads the same packets wherever the stream is cut, holding only what was asked for', () => {
  fc.assert(
    fc.property(fc.array(reply), packetSizes, fc.nat(20), (replies, sizes, keep) => {
      const stream = Buffer.concat(replies.map((fields, at) => encode({ opcode: 0, ...fields }, at).fill(0x81, 0, 1)));
      const seen = [];
      const reader = new PacketReader(
        () => keep,
        ({ key, extras, val, length, header }) =>
          seen.push({ key, extras, val, length, cas: header.cas.readBigUInt64BE() }),
      );
      for (const chunk of packetsOf(stream, sizes)) reader.push(chunk);
      expect(seen).toEqual(
        replies.map(({ value, ...rest }) => ({ ...rest, val: value.subarray(0, keep), length: value.length })),
      );
    }),
    SEEDED,
  );
});
