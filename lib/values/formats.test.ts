import { deflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import type { LayerName } from '@/lib/model/layers';
import { decodeValue } from './decode';
import { outline } from './fixtures/outline';
import { frameworkValues, samples } from './fixtures/samples';
import { textOf } from './text-of';

const hex = (text = '') => Buffer.from(text.replaceAll(' ', ''), 'hex');
const raw = (text = '') => Buffer.from(text, 'latin1');
const sample = (name = '') => samples.find(({ id }) => id === name)?.data ?? expect.fail(`No sample is named ${name}`);

function readAs(name: LayerName, data: Buffer) {
  const { value, problem } = decodeValue(data, { as: [name] });
  return value ? outline(value) : problem;
}

test.each([
  ['django-redis 5.2 LzmaCompressor', 'xz pickle'],
  ['django-redis 5.2 JSONSerializer', 'json'],
  ['Flask-Caching 2.0.2', 'pickle'],
  ['Symfony 5.4 RedisTagAwareAdapter', 'symfony igbinary'],
  ['Symfony 5.4 DeflateMarshaller', 'deflate igbinary'],
  ['PHP 8.2 session, php_binary', 'php-session'],
])('what %s wrote is read as %s', (name, layers) => {
  const { data, flags, mustShow } = frameworkValues.find(({ writer }) => writer === name) ?? expect.fail(name);
  const decoded = decodeValue(data, { flags });
  expect(decoded.layers.join(' ')).toBe(layers);
  for (const part of mustShow) expect(textOf(decoded).text).toContain(part);
});

test('a format that nothing names is marked as a guess, unless it was asked for', () => {
  const guesses = ['snappy-hello', 'deflate-json', 'cbor-map', 'protobuf-nested', 'symfony-tags-deflate'];
  const proven = ['snappy-frames', 'xz-default', 'cbor-self-described', 'bson-plain', 'symfony-tags'];
  expect([...guesses, ...proven].filter((id) => decodeValue(sample(id)).guessed)).toEqual(guesses);
  expect(decodeValue(sample('cbor-map'), { as: ['cbor'] }).guessed).toBeUndefined();
});

describe('what no encoder at hand writes', () => {
  test.each([
    ['cbor', 'a2 6161 01 6161 02', "{'a': 1, 'a': 2}"],
    ['cbor', 'bf 7f 6161 6162 ff 9f 5f 4161 ff f93e00 fa3dcccccd ff ff', "{'ab': [bytes'a', 1.5, 0.1]}"],
    ['bson', '13000000 10 6100 01000000 10 6100 02000000 00', "{'a': 1, 'a': 2}"],
    ['protobuf', '0b 1001 0c 1a00', "{1: {2: 1}, 3: ''}"],
  ] as const)('%s %s', (name, bytes, shown) => {
    expect(readAs(name, hex(bytes))).toBe(shown);
  });

  test.each([
    ['cbor', '81 ff'],
    ['cbor', 'f93e'],
    ['cbor', '01 01'],
    ['cbor', '9b ffffffffffffffff'],
    ['bson', '06000000 00 00'],
    ['bson', '0d000000 02 6100 ffffffff 00 00'],
    ['protobuf', '0a 05 61'],
    ['protobuf', '0b 14'],
    ['protobuf', '0d 00'],
    ['snappy', '05 00 61'],
    ['snappy', 'ff060000 734e61507059 01 050000 00000000 61 00 070000 00000000 04 0101'],
    ['symfony', '9d 0000000000000000 5f ffffff 4e3b'],
    ['base64', '61 2a 61 61'],
  ] as const)('%s %s is refused', (name, bytes) => {
    expect(readAs(name, hex(bytes))).toMatch(new RegExp(`^Not valid ${name}\\. (?!Its decoder)`));
  });

  test('the wrapper of Symfony 6.1, as its source describes it', () => {
    const wrapper = raw('O:1:"\xa9":2:{s:6:"\x80\0\0\0\xc0\x1e";s:2:"hi";s:5:"users";s:1:"v";}');
    expect(readAs('php-serialize', wrapper)).toMatch(
      /CacheItem\(value='hi', tags=\{'users': 'v'\}, expiry=date<2022-03-25T11:14:15Z>\)$/,
    );
  });
});

test('a message with too little to recognise is read on request', () => {
  expect(readAs('protobuf', sample('protobuf-too-little'))).toBe('{1: 1714979289}');
  expect(readAs('protobuf', sample('protobuf-too-little-float'))).toBe('{1: fixed32<1036831949 or 0.1>}');
});

test('damaged xz is not shown as if it were whole', () => {
  const data = Buffer.from(sample('xz-default'));
  expect(decodeValue(data.subarray(0, -1)).problem).toContain('Not valid xz.');
  data.writeUInt8(data.readUInt8(200) ^ 1, 200);
  expect(decodeValue(data).problem).toContain('Not valid xz.');
});

describe('caps', () => {
  function bsonAround(elements: Buffer) {
    const document = Buffer.concat([Buffer.alloc(4), elements, Buffer.of(0)]);
    document.writeInt32LE(document.length);
    return document;
  }
  const deepBson = Array.from({ length: 300 }).reduce<Buffer>(
    (inner) => bsonAround(Buffer.concat([hex('03 00'), inner])),
    bsonAround(hex()),
  );

  test.each([
    ['cbor', Buffer.alloc(100_000, 0x81)],
    ['bson', deepBson],
    ['protobuf', Buffer.alloc(100_000, 0x0b)],
  ] as const)('%s is held to the depth', (name, data) => {
    expect(readAs(name, data)).toContain('over 200 levels');
  });

  test.each([
    ['cbor', Buffer.concat([hex('9f'), Buffer.alloc(600_000), hex('ff')])],
    ['bson', bsonAround(Buffer.alloc(1_200_000, hex('0a00')))],
    ['protobuf', Buffer.alloc(1_200_000, 8)],
  ] as const)('%s is held to the count of values, or the time', (name, data) => {
    expect(readAs(name, data)).toContain(`Too large to decode as ${name}.`);
  });

  test("a Symfony entry's tags and value share the room to inflate", () => {
    const large = deflateRawSync(`s:5000000:"${'a'.repeat(5_000_000)}";`);
    const header = hex('9d 0000000000000000 5f 000000');
    header.writeUIntBE(large.length, 10, 3);
    expect(decodeValue(Buffer.concat([header, large, large])).problem).toContain('Inflating stopped');
  });
});
