import { brotliCompressSync, constants, deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeValue } from '../decode';
import { MAX_INFLATED_BYTES } from '../layer-reader';

const MIB = 2 ** 20;
const hex = (text = '') => Buffer.from(text.replaceAll(' ', ''), 'hex');
const times = (count = 0, bytes: Buffer) => Buffer.alloc(count * bytes.length, bytes);
const join = (...parts: Buffer[]) => Buffer.concat(parts);

const deflated = times(1024, deflateRawSync(Buffer.alloc(MIB, 'a'), { finishFlush: constants.Z_FULL_FLUSH }));
const brotliOf = (length = 0) =>
  brotliCompressSync(Buffer.alloc(length, 'a'), {
    finishFlush: constants.BROTLI_OPERATION_FLUSH,
    params: { [constants.BROTLI_PARAM_QUALITY]: 4 },
  });
const lz4Block = join(hex('1f 61 0100'), Buffer.alloc(4_210_000, 255), hex('00 10 61'));
const lz4Size = Buffer.alloc(4);
lz4Size.writeUInt32LE(lz4Block.length);
const snappyChunk = join(hex('00 060c00 00000000 c1ff03 0061'), times(1023, hex('fe0100')));
const XZ_OF_64_KIB = Buffer.from(
  '/Td6WFoAAAD/EtlBAgAhARYAAAB0L+Wj4P//AExdADDv+7/+o7Fe5fg/sqomVfhocEFwFQ+N/R5MG4pCtxn0aRhxrmYjiopNL6MN2X+m44wjEVPgWRjFdYrid/i2lH8MasDedElkXJ460QAAAAFggIAEAADydReQqAAK/AIAAAAAAFla',
  'base64',
);

test.each([
  ['zlib', 0, join(hex('789c'), deflated)],
  ['zlib', 48, join(hex('00000040 789c'), deflated)],
  ['gzip', 0, join(hex('1f8b0800000000000003'), deflated)],
  ['brotli', 0, brotliOf(64 * MIB)],
  ['fastlz', 80, join(hex('00000040 0061'), times(4_070_000, hex('e0ff00')))],
  ['fastlz', 80, join(hex('00000040 2061 e0'), Buffer.alloc(4_210_000, 255), hex('0000'))],
  ['lzf', 0, join(hex('0061'), times(4_070_000, hex('e0ff00')))],
  ['lz4', 0, join(hex('04224d18 607073'), lz4Size, lz4Block, hex('00000000'))],
  ['deflate', 0, deflated],
  ['snappy', 0, join(hex('8080808004 0061'), times(200_000, hex('fe0100')))],
  ['snappy', 0, join(hex('ff060000 734e61507059'), times(200, snappyChunk))],
  ['xz', 0, times(1024, XZ_OF_64_KIB)],
  ['zstd', 0, join(hex('28b52ffd 00 58'), times(8191, hex('020010 61')), hex('030010 61'))],
])('a %s bomb shows its first part (%#)', (name, flags, data) => {
  const { layers, bytes, truncated, problem } = decodeValue(data, { flags });
  expect({ layers, truncated }).toEqual({ layers: [name, 'text'], truncated: true });
  expect(problem).toContain('Inflating stopped');
  expect(bytes.length).toBeGreaterThan(0);
  expect(bytes.buffer.byteLength).toBeLessThanOrEqual(MAX_INFLATED_BYTES + 1);
  expect(bytes.equals(Buffer.alloc(bytes.length, 'a'))).toBe(true);
});

test('a length that lies is refused', () => {
  expect(decodeValue(hex('ffffffff 0161ff'), { flags: 80 }).problem).toContain('not the one in its header');
  expect(decodeValue(hex('28b52ffd a0 0000007f 090000 61')).problem).toContain('not the one in its header');
});

test('a zstd window of terabytes is not allocated', () => {
  expect(decodeValue(hex('28b52ffd 00 f8 090000 61')).bytes.toString()).toBe('a');
});

test('a zstd block of endless matches is interrupted', () => {
  const { layers, problem } = decodeValue(hex('28b52ffd 00 58 4d0000 00 ffffff 54 00 00 34 01'));
  expect(layers).toEqual(['binary']);
  expect(problem).toContain('takes over');
});

test('zstd frames follow one another, and a cut keeps the whole blocks', () => {
  expect(decodeValue(times(2, hex('28b52ffd 20 01 090000 61'))).bytes.toString()).toBe('aa');
  const cut = decodeValue(hex('28b52ffd 00 58 a20000 61 1900'), { truncated: true });
  expect([cut.bytes.toString(), cut.truncated]).toEqual(['a'.repeat(20), true]);
});

test('FastLZ level 2 reads long matches and far distances', () => {
  const data = join(hex('00000000 23 7778797a 00 61 e0'), Buffer.alloc(40, 255), hex('1f 00 5f ff 0000'));
  data.writeUInt32LE(10_249);
  data.writeUInt16BE(10_245 - 8192, data.length - 2);
  expect(decodeValue(data, { flags: 80 }).bytes.toString()).toBe(`wxyz${'a'.repeat(10_241)}wxyz`);
});
