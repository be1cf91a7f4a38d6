import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keyLineOf, parseLine } from './export-format';
import { NameSet } from './name-set';
import { textLines } from './text-lines';

const seeded = { seed: 1, numRuns: 200 };
const bytes = fc.oneof(fc.uint8Array(), fc.string({ unit: 'binary' })).map((some) => Buffer.from(some));

async function linesOf(file, chunkBytes, maxLineBytes = 100) {
  async function* chunks() {
    for (let at = 0; at < file.length; at += chunkBytes) yield file.subarray(at, at + chunkBytes);
  }
  const lines = [];
  for await (const line of textLines(chunks(), maxLineBytes)) lines.push(line);
  return lines;
}

test('any key and value come back from their line, which is ASCII', () => {
  const copies = fc.record({ key: bytes, data: bytes, flags: fc.option(fc.nat()) });
  fc.assert(
    fc.property(copies, (some) => {
      const copy = { ...some, type: 'string', expiresAt: null };
      expect(keyLineOf(copy, 'n')).toMatch(/^[ -~]+\n$/);
      expect(parseLine(keyLineOf(copy, 'n'))).toEqual({ copy, origin: 'n' });
    }),
    seeded,
  );
});

test('encoding, line ends and chunking do not change the lines', async () => {
  const encodings = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
  ];
  const forms = [fc.constantFrom(...encodings), fc.constantFrom('', '\ufeff'), fc.constantFrom('\n', '\r\n', '\r')];
  await fc.assert(
    fc.asyncProperty(...forms, fc.integer({ min: 2, max: 9 }), async (encode, mark, end, chunkBytes) => {
      expect(await linesOf(encode(mark + ['{é😀', '', ' ', 'я}'].join(end)), chunkBytes)).toEqual([
        { line: 1, text: '{é😀' },
        { line: 4, text: 'я}' },
      ]);
    }),
    seeded,
  );
});

test('a line that is too long, or in a code page, spoils no other', async () => {
  expect(await linesOf(Buffer.from(`${'x'.repeat(101)}\ncaf\xe9\nok`, 'latin1'), 7)).toEqual([
    { line: 1, problem: 'Longer than 100 B.' },
    { line: 2, problem: expect.stringContaining('Not UTF-8') },
    { line: 3, text: 'ok' },
  ]);
});

test('a name set keeps each name once, in order, as it grows', () => {
  const names = fc.sample(fc.string({ unit: fc.constantFrom('a', 'b', 'é'), maxLength: 30, size: 'max' }), {
    seed: 1,
    numRuns: 8000,
  });
  const set = new NameSet(2 ** 24);
  for (const name of names) set.add(Buffer.from(`<${name}>`), 1, Buffer.byteLength(name) + 1);
  expect([...set.batches(700)].flat().map(String)).toEqual([...new Set(names)]);
});
