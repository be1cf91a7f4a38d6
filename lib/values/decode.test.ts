import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ValueTree } from '@/lib/model/value-tree';
import { decodeValue } from './decode';
import { samples, seeded } from './fixtures/samples';
import { textOf } from './text-of';
import { treeOf } from './tree-of';

const raw = (text = '') => Buffer.from(text, 'latin1');
const hex = (text = '') => Buffer.from(text, 'hex');
const shown = (data = raw(), options = {}) => {
  const decoded = decodeValue(data, options);
  return { layers: decoded.layers.join(' '), problem: decoded.problem, ...textOf(decoded) };
};

test.each(samples)('$id', ({ data, flags, layers, contains, value }) => {
  const decoded = decodeValue(data, { flags });
  const { text, truncated } = textOf(decoded);
  expect(decoded.layers).toEqual(layers);
  expect(truncated).toBe(false);
  expect(decoded.problem === null).toBe(layers[0] !== 'binary');
  for (const part of contains) expect(text).toContain(part);
  if (value !== undefined) expect(layers.at(-1) === 'text' ? text : JSON.parse(text)).toEqual(value);
  if (decoded.value) expect(ValueTree.parse(treeOf(decoded.value)).cut).toBeUndefined();
  expect(shown(data, { flags, as: layers }).text).toBe(text);
});

test('compressed and serialized values are recognised without their flags', () => {
  const framed = samples.filter(({ layers }) => !['integer', 'float', 'boolean'].includes(layers[0] ?? ''));
  expect(framed.map(({ data }) => decodeValue(data).layers)).toEqual(framed.map(({ layers }) => layers));
});

test.each([
  [2, raw('.5'), 'float', '0.5'],
  [2, raw('-.5e-7'), 'float', '-0.5e-7'],
  [2, raw('-Infinity'), 'float', '-Infinity'],
  [1, raw('9  '), 'integer', '9'],
  [3, raw(''), 'boolean', 'false'],
  [256, raw('0'), 'boolean', 'false'],
  [512, hex('ffffffff'), 'integer', '-1'],
  [512, raw(''), 'integer', '0'],
  [768, hex('8000000000000000'), 'integer', '-9223372036854775808'],
  [1536, hex('3dcccccd'), 'float', '0.1'],
  [1280, hex('80'), 'integer', '-128'],
  [0x2a0001, raw('7'), 'integer', '7'],
  [0, raw('42'), 'text', '42'],
  [1, raw('not a number'), 'text', 'not a number'],
  [16, raw('N.'), 'text', 'N.'],
  [1, raw('N.'), 'pickle', 'null'],
  [84, raw('plain after all'), 'text', 'plain after all'],
  [0, raw('[INFO] started'), 'text', '[INFO] started'],
  [0, raw('<svg onload="x()"/>'), 'text', '<svg onload="x()"/>'],
  [0, raw('GIF89a is a format'), 'text', 'GIF89a is a format'],
  [0, raw('\ti:1234567;'), 'lzf php-serialize', '1234567'],
  [0, raw('GIF89a\x01\0'), 'gif', '4749463839610100'],
  [0, hex('ffd8ffe0'), 'jpeg', 'ffd8ffe0'],
  [0, raw('RIFF\0\0\0\0WEBP'), 'webp', '524946460000000057454250'],
])('flags %i, case %#', (flags, data, layers, text) => {
  expect(shown(data, { flags })).toMatchObject({ layers, text, problem: null });
});

describe('JSON', () => {
  test('keeps digits, repeated keys and __proto__', () => {
    const text = ' {"__proto__":9007199254740993, "a":1.10,"a":"\\u0041"}\n';
    const decoded = decodeValue(raw(text));
    expect(textOf(decoded).text).toBe(text);
    const children = decoded.value && treeOf(decoded.value).children;
    expect(children?.map((child) => `${child.key}=${child.text}`)).toEqual([
      '__proto__=9007199254740993',
      'a=1.10',
      'a=A',
    ]);
  });

  test('spells out only the escapes that hide readable text', () => {
    const kept = String.raw`\\u00f1 \\/ \u0022 \n \ud83d \u202e`;
    expect(shown(raw(String.raw`["\u00f1 \ud83d\ude80 \/ ${kept}"]`)).text).toBe(`["ñ 🚀 / ${kept}"]`);
  });

  test('accepts exactly what JSON.parse does', () => {
    const pieces = fc.array(fc.constantFrom(...'[]{},:"\\ -.e01\n', 'true', 'null', '"a"'), { maxLength: 7 });
    const texts = fc.oneof(
      fc.json(),
      pieces.map((parts) => parts.join('')),
    );
    const parses = (text = '') => {
      try {
        return JSON.parse(text) !== undefined;
      } catch {
        return false;
      }
    };
    const agrees = fc.property(
      texts,
      (text) => (decodeValue(Buffer.from(text), { as: ['json'] }).value !== null) === parses(text),
    );
    fc.assert(agrees, { seed: 1, numRuns: 3000 });
  });

  test('nested too deeply stays text, and says why', () => {
    expect(shown(raw('['.repeat(100_000)))).toMatchObject({
      layers: 'text',
      problem: expect.stringContaining('200 levels'),
    });
  });
});

describe('Rails 7', () => {
  const marshalled = raw('\x04\x08[\x07i\x06i\x07');
  const entry = (type = 1, payload = marshalled) =>
    Buffer.concat([Buffer.of(0, 0x11, type), hex('000000000000f83f02000000'), raw('v2'), payload]);

  test('7.1 shows the value, expiry and version', () => {
    const text =
      'ActiveSupport::Cache::Entry {\n  "@value": [\n    1,\n    2\n  ],\n  "@expires_at": 1.5,\n  "@version": "v2"\n}';
    expect(shown(entry())).toMatchObject({ layers: 'rails marshal', text });
    expect(shown(entry(0x81, deflateSync(marshalled)))).toMatchObject({ layers: 'rails zlib marshal', text });
    const byDalli = Buffer.concat([raw('\x04\x08"'), Buffer.of(entry().length + 5), entry()]);
    expect(shown(byDalli, { flags: 1 })).toMatchObject({ layers: 'marshal rails marshal', text });
    expect(shown(entry(2, raw('<p>')))).toMatchObject({ layers: 'rails text', text: '<p>' });
  });

  test('7.0 names the members of its array', () => {
    const text = expect.stringContaining('"@value": 1,\n  "@expires_at": 2');
    expect(shown(Buffer.concat([Buffer.of(0), marshalled]))).toMatchObject({ layers: 'rails marshal', text });
    expect(shown(Buffer.concat([Buffer.of(1), deflateSync(marshalled)]))).toMatchObject({
      layers: 'rails zlib marshal',
      text,
    });
  });
});

describe('what cannot be decoded', () => {
  test.each([
    [4, raw('a:2:{i:0;i:1;}'), 'php-serialize'],
    [1, raw('\x80\x04\x95\xff'), 'pickle'],
    [1, raw('\x04\x08[\x09i'), 'marshal'],
    [84, raw('\xff\0\0\0\x01ab'), 'fastlz'],
    [0, gzipSync('hello').subarray(0, 14), 'gzip'],
  ])('is hex, with the reason of the likeliest format: %#', (flags, data, name) => {
    expect(shown(data, { flags })).toMatchObject({
      layers: 'binary',
      text: data.toString('hex'),
      problem: expect.stringContaining(`Not valid ${name}.`),
    });
  });

  test('an override reports its failure under the layers that worked', () => {
    expect(shown(gzipSync('hi'), { as: ['gzip', 'java'] })).toMatchObject({
      layers: 'gzip binary',
      text: '6869',
      problem: expect.stringContaining('java'),
    });
    expect(shown(raw('<svg/>'), { as: ['png'] }).layers).toBe('binary');
    expect(shown(gzipSync('[1]'), { as: ['gzip'] }).layers).toBe('gzip json');
  });

  test('wrapping has a limit', () => {
    const data = Array.from({ length: 9 }).reduce<Buffer>((inner) => gzipSync(inner), raw('x'));
    expect(shown(data)).toMatchObject({
      layers: 'gzip gzip gzip gzip binary',
      problem: expect.stringContaining('over 4 times'),
    });
  });
});

describe('a value cut at the read limit', () => {
  test('shows its text without half a character', () => {
    expect(shown(Buffer.from('aé🚀').subarray(0, -1), { truncated: true })).toMatchObject({
      layers: 'text',
      text: 'aé',
      truncated: true,
    });
    expect(shown(raw('a:2:{i:0;'), { flags: 4, truncated: true })).toMatchObject({
      text: 'a:2:{i:0;',
      problem: expect.stringContaining('first part'),
    });
  });

  const compressed = samples.filter(({ layers }) =>
    ['zlib', 'gzip', 'fastlz', 'lzf', 'lz4', 'brotli'].includes(layers[0] ?? ''),
  );
  compressed.push(
    ...samples.filter(({ id }) => /^(snappy-(prose|frames)|deflate-prose|xz-(default|blocks))$/.test(id)),
  );
  test.each(compressed)('inflates the start of $id', ({ data, flags, layers }) => {
    const part = decodeValue(data.subarray(0, data.length * 0.8), { flags, truncated: true, as: layers.slice(0, 1) });
    expect(part).toMatchObject({ layers: [layers[0], expect.any(String)], truncated: true });
    expect(part.bytes.length).toBeGreaterThan(50);
    expect(part.bytes.equals(decodeValue(data, { flags }).bytes.subarray(0, part.bytes.length))).toBe(true);
  });
});

describe('chance', () => {
  const runs = Number(process.env.FUZZ_RUNS ?? 2000);

  test('random bytes are no format', () => {
    const random = seeded(1);
    const mistaken = [];
    for (let run = 0; run < runs; run++) {
      const data = Buffer.from(Array.from({ length: 1 + random(run % 4 ? 24 : 400) }, () => random(256)));
      const { layers } = decodeValue(data, { truncated: run % 8 === 0 });
      if (!['text', 'binary'].includes(layers[0] ?? '')) mistaken.push(`${layers} ${data.toString('hex')}`);
    }
    expect(mistaken).toEqual([]);
  }, 600_000);

  test('ordinary text is text', () => {
    const random = seeded(2);
    const words = [
      '\n',
      '\t',
      '\r\n',
      ' ',
      '.',
      'N',
      'I1',
      '(',
      'x',
      '^',
      'é',
      '日本',
      'ܐ',
      'order',
      '|',
      ';',
      '<p>',
      '0',
    ];
    const mistaken = [];
    for (let run = 0; run < runs; run++) {
      const text = Array.from({ length: random(14) }, () => words[random(words.length)]).join('');
      if (text !== 'N;' && shown(Buffer.from(text)).layers !== 'text') mistaken.push(text);
    }
    expect(mistaken).toEqual([]);
  }, 600_000);

  test('short brotli and msgpack are still found', () => {
    expect(shown(brotliCompressSync('hello, world')).layers).toBe('brotli text');
    expect(shown(raw('\x81\xa4name\x01')).layers).toBe('msgpack');
  });
});
