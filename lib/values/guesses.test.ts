import { createHash } from 'node:crypto';
import { brotliCompressSync, constants, deflateRawSync } from 'node:zlib';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { encode as cborOf } from 'cbor2';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeValue } from './decode';

const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 200) };
const NO_TIMEOUT = { timeout: 0 };
const UNCLAIMED = ['text', 'binary'];

const outermost = (data: Uint8Array) => decodeValue(Buffer.from(data)).layers[0];
const word = fc.stringMatching(/^[a-zé日][a-z0-9_ .-]{2,11}$/);
const record = fc.array(fc.tuple(word, fc.oneof(word, fc.nat(127), fc.nat())), { minLength: 1, maxLength: 6 });
type Entries = [string, string | number][];
const json = (entries: Entries) => Buffer.from(JSON.stringify(Object.fromEntries(entries)));

/** What Snappy and LZF write when nothing repeats, which is when they look most alike. */
function snappyOf(bytes: Buffer) {
  const run =
    bytes.length <= 60 ? [(bytes.length - 1) << 2] : [0xf4, (bytes.length - 1) & 255, (bytes.length - 1) >> 8];
  return new BinaryWriter().uint32(bytes.length).raw(Buffer.from(run)).raw(bytes).finish();
}

function lzfOf(bytes: Buffer): Buffer {
  const run = bytes.subarray(0, 32);
  return run.length === 0 ? run : Buffer.concat([Buffer.of(run.length - 1), run, lzfOf(bytes.subarray(32))]);
}

function msgpackOf(entries: Entries) {
  const parts = entries.flat().map((item) => {
    if (typeof item === 'string') return Buffer.from([0xa0 + Buffer.byteLength(item), ...Buffer.from(item)]);
    return item < 128 ? Buffer.of(item) : Buffer.of(0xce, item >> 24, item >> 16, item >> 8, item);
  });
  return Buffer.concat([Buffer.of(0x80 + entries.length), ...parts]);
}

function protobufOf(entries: Entries) {
  const writer = new BinaryWriter();
  for (const [at, item] of entries.flat().entries()) {
    if (typeof item === 'string') writer.tag(at + 1, WireType.LengthDelimited).string(item);
    else writer.tag(at + 1, WireType.Varint).uint32(item);
  }
  return writer.finish();
}

describe('no format without a signature claims', NO_TIMEOUT, () => {
  const quick = { params: { [constants.BROTLI_PARAM_QUALITY]: 2, [constants.BROTLI_PARAM_LGWIN]: 16 } };

  test.each<[string, (entries: Entries) => Uint8Array]>([
    ['snappy', (entries) => snappyOf(json(entries))],
    ['lzf', (entries) => lzfOf(json(entries))],
    ['deflate', (entries) => deflateRawSync(json(entries))],
    ['brotli', (entries) => brotliCompressSync(json(entries), quick)],
    ['msgpack', msgpackOf],
    ['cbor', (entries) => cborOf(new Map(entries))],
    ['cbor', (entries) => cborOf(entries.flat())],
    ['protobuf', protobufOf],
  ])('the bytes of %s (%#)', (name, encode) => {
    let found = 0;
    const unmistaken = fc.property(record, (entries) => {
      const data = Buffer.from(encode(entries));
      // LZF's header can be white space, and the bytes are then JSON in their own right.
      fc.pre(!/^[\t\n\r]\{.*\}$/.test(data.toString()));
      const layer = outermost(data);
      expect([name, ...UNCLAIMED]).toContain(layer);
      if (layer === name) found++;
    });
    fc.assert(unmistaken, settings);
    expect(found / settings.numRuns).toBeGreaterThan(0.8);
  });

  test('short text in Snappy', () => {
    const read = fc.property(word, word, (first, second) => {
      const text = Buffer.from(first + second);
      // At these lengths, Snappy's header is white space and a printable character.
      const layer = [9, 10, 13, 32].includes(text.length) ? 'text' : 'snappy';
      expect(outermost(snappyOf(text))).toBe(layer);
    });
    fc.assert(read, settings);
  });

  const fixedWidth = fc
    .tuple(fc.oneof(fc.nat(), fc.maxSafeInteger()), fc.constantFrom(4, 8), fc.boolean())
    .map(([value, width, little]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigInt64BE(BigInt(value));
      return little ? bytes.subarray(-width).reverse() : bytes.subarray(-width);
    });
  const lines = fc.array(fc.oneof(fc.constantFrom('\n', '\r\n', '\t', ' '), word, fc.lorem()));

  test.each<[string, fc.Arbitrary<Uint8Array>]>([
    ['plain text', lines.map((parts) => Buffer.from(parts.join('')))],
    ['coloured text', lines.map((parts) => Buffer.from(`\x1b[32m${parts.join('')}\x1b[0m`))],
    ['numbers in digits', fc.oneof(fc.bigInt(), fc.double()).map((value) => Buffer.from(String(value)))],
    ['integers in binary', fixedWidth],
    ['floats in binary', fc.float64Array({ minLength: 1, maxLength: 4 }).map(({ buffer }) => new Uint8Array(buffer))],
    [
      'digests',
      fc.nat().map((seed) =>
        createHash('sha256')
          .update(String(seed))
          .digest()
          .subarray(seed % 29),
      ),
    ],
  ])('%s', (_, values) => {
    fc.assert(
      fc.property(values, (data) => void expect(UNCLAIMED).toContain(outermost(data))),
      settings,
    );
  });
});
