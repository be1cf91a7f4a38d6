import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pack, unpack } from './packing';

const seeded = { seed: 1, numRuns: 300 };
const figures = fc.array(fc.oneof(fc.double({ noDefaultInfinity: true }), fc.nat(), fc.constant(Number.NaN)));

test('whole numbers and unknowns come back as they were, and the rest to seven digits', () => {
  fc.assert(
    fc.property(figures, (row) => {
      expect(unpack(pack(row, true))).toEqual(
        row.map((figure) => (Number.isInteger(figure) ? figure + 0 : Math.fround(figure + 0))),
      );
    }),
    seeded,
  );
});

test('a row that is cut short is not read', () => {
  fc.assert(
    fc.property(figures, fc.nat(), (row, cut) => {
      const bytes = pack(row, false);
      expect(unpack(bytes.subarray(0, cut % bytes.length))).toBeNull();
    }),
    seeded,
  );
});
