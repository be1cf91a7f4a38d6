import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Budget } from '../budget';
import { decodeMsgpack } from '../msgpack';
import type { Value } from '../value';
import { decodeIgbinary } from './igbinary';
import { decodePhpSerialize } from './serialize';
import { decodePhpSession } from './session';
import written from './written-by-php.json';

const decoders = {
  serialize: decodePhpSerialize,
  igbinary: decodeIgbinary,
  msgpack: decodeMsgpack,
  session: decodePhpSession,
};
type Format = keyof typeof decoders;
const decode = (format: Format, data: Buffer) => decoders[format](data, new Budget());
const bytesOf = (format: Format, text: string) =>
  format === 'serialize' || format === 'session'
    ? Buffer.from(text, 'latin1')
    : Buffer.from(text.replaceAll(' ', ''), 'hex');

/** One line for a value. `@n` is the nth container to have started, met again. */
function sketch(value: Value, seen: Value[] = []): string {
  if (value.kind === 'null') return 'null';
  if (value.kind === 'boolean') return String(value.value);
  if (value.kind === 'number' || value.kind === 'name') return value.text;
  if (value.kind === 'string') return `${value.type ?? ''}'${value.bytes.toString('latin1')}'`;
  if (seen.includes(value)) return `@${seen.indexOf(value)}`;
  seen.push(value);
  if (value.kind === 'list') return `[${value.items.map((item) => sketch(item, seen))}]`;
  if (value.kind === 'map')
    return `{${value.entries.map((entry) => entry.map((part) => sketch(part, seen)).join(':'))}}`;
  return `${value.type}(${value.fields.map((field) => `${field.note ? `${field.note} ` : ''}${field.name}=${sketch(field.value, seen)}`)})`;
}

const user = "User(private Base id=1,protected role='r',private User id=2,name='n')";
const expected: Record<keyof typeof written.cases, string> = {
  integers: '[0,-1,255,-256,65536,-4294967295,9223372036854775807,-9223372036854775808]',
  floats: '[0.1,-0,INF,-INF,NAN]',
  strings: `['','\xff";','a','a',true,false,null]`,
  keys: "{0:'a',2:'b','__proto__':[],'':1,-1:2}",
  visibility: `[${user},${user}]`,
  'repeated objects': "['x',[],[1],stdClass(n=1),@3,stdClass(n=2),@4]",
  'object references': '[stdClass(n=1),@1,stdClass(n=2),@2]',
  'array references': '[[1],@1,stdClass(n=2),@2]',
  'scalar references': "['s','s',stdClass(n=2),@1]",
  'object cycle': 'stdClass(n=@0)',
  'array cycle': "[{0:1,'self':@1}]",
  enums: '[Suit::Hearts,Suit::Hearts,stdClass(n=2),@1]',
  __serialize: '[Magic(v=stdClass(n=1),7=1),@2,stdClass(n=2),@3]',
  Serializable: "[Legacy(serialized=[1,stdClass(n=1)]),Opaque(serialized='i:1;raw'),stdClass(n=2),@5]",
};
const expectedOfMsgpack: Record<string, string> = {
  floats: '[0.1,-0,Infinity,-Infinity,NaN]',
  // Version 2 of the extension writes an enum's case as an ordinary object.
  enums: "[Suit(name='Hearts',value='h'),@1,stdClass(n=2),@2]",
};

describe.each(['serialize', 'igbinary', 'msgpack'] as const)('%s as PHP wrote it', (format) => {
  const cases = Object.entries<Record<string, string>>(written.cases).flatMap(([name, formats]) =>
    formats[format] ? [{ name: name as keyof typeof expected, data: Buffer.from(formats[format], 'base64') }] : [],
  );

  test.each(cases)('$name', ({ name, data }) => {
    expect(sketch(decode(format, data))).toBe((format === 'msgpack' && expectedOfMsgpack[name]) || expected[name]);
  });

  test('is refused when cut short or followed by a byte', () => {
    for (const { data } of cases) {
      for (let end = 0; end < data.length; end++)
        expect(() => decode(format, data.subarray(0, end))).toThrow(/at byte/);
      expect(() => decode(format, Buffer.concat([data, Buffer.of(0)]))).toThrow('Something follows');
    }
  });
});

test('references run across the variables of a session', () => {
  expect(sketch(decode('session', Buffer.from(written.session, 'base64')))).toBe(
    "{'count':3,'note':'a|b','user':stdClass(n=1),'again':@1}",
  );
});

test.each<[Format, string, string]>([
  ['serialize', 'S:3:"a\\ffb";', "'a\xffb'"],
  ['serialize', 'a:2:{i:1;i:+5;i:0;d:1.0E+25;}', '{1:5,0:1.0E+25}'],
  ['serialize', 'C:11:"ArrayObject":21:{x:i:0;a:0:{};m:a:0:{}}', 'ArrayObject(serialized=[0,[],[]])'],
  ['serialize', 'a:2:{i:0;C:1:"A":14:{O:1:"B":0:{}xx}i:1;r:2;}', `[A(serialized='O:1:"B":0:{}xx'),@1]`],
  ['serialize', 'O:1:"A":1:{s:1:"\xe9";N;}', 'A(\\xe9=null)'],
  ['igbinary', '00000001 1401 0600 110161', "['a']"],
  ['msgpack', 'cf ffffffffffffffff', '18446744073709551615'],
  ['msgpack', 'ca 3dcccccd', '0.1'],
  ['msgpack', '92 c40161 d40562', "[bin'a',ext 5'b']"],
  ['msgpack', 'd6ff 0000003c', '1970-01-01T00:01:00Z'],
  ['msgpack', 'd7ff 0000000500000000', '2106-02-07T06:28:16.000000001Z'],
  ['msgpack', 'c70cff 1dcd6500 ffffffffffffffff', '1969-12-31T23:59:59.5Z'],
  ['msgpack', '82 c090 9101c3', '{null:[],[1]:true}'],
  ['msgpack', '82 c004 0009', '{null:4,0:9}'],
  ['msgpack', '82 c006 a141 a142', 'A::B'],
  ['msgpack', 'de0001 01 dd0000000102', '{1:[2]}'],
])('%s reads %s', (format, text, shown) => {
  expect(sketch(decode(format, bytesOf(format, text)))).toBe(shown);
});

test.each<[Format, string, string]>([
  ['serialize', 'a:4294967295:{', 'ends early'],
  ['serialize', 'S:4294967295:"', 'past the end'],
  ['serialize', 'R:1;', 'points at nothing'],
  ['serialize', 'a:1:{i:0;r:1;}', 'no object'],
  ['serialize', 'a:1:{N;N;}', 'A key'],
  ['serialize', 'O:1:"<":0:{}', 'class name'],
  ['serialize', 'a:1:{i:0;'.repeat(300), 'levels deep'],
  ['session', '', 'ends early'],
  ['session', 'a|i:1;b', 'ends early'],
  ['igbinary', '00000003 00', 'version'],
  ['igbinary', '00000002 16ffffffff', 'ends early'],
  ['igbinary', '00000002 0e00', 'points at nothing'],
  ['igbinary', `00000002${'14010600'.repeat(300)}`, 'levels deep'],
  ['msgpack', 'c1', 'unknown'],
  ['msgpack', 'ddffffffff', 'ends early'],
  ['msgpack', 'dbffffffff', 'past the end'],
  ['msgpack', '92 9101 82c0a141c0 82c0020002', 'no properties'],
  ['msgpack', '91'.repeat(300), 'levels deep'],
])('%s refuses bad input %#', (format, text, reason) => {
  expect(() => decode(format, bytesOf(format, text))).toThrow(reason);
});

type Tree = bigint | string | Tree[] | { entries: [string, Tree][] };
interface Writer {
  head: string;
  integer(value: bigint): string;
  string(value: string): string;
  array(entries: [string, string][], isList: boolean): string;
}
const wide = (value: bigint | number, bytes: number) =>
  Buffer.from(
    BigInt.asUintN(bytes * 8, BigInt(value))
      .toString(16)
      .padStart(bytes * 2, '0'),
    'hex',
  ).toString('latin1');
const writers: Record<string, Writer> = {
  serialize: {
    head: '',
    integer: (value) => `i:${value};`,
    string: (value) => `s:${value.length}:"${value}";`,
    array: (entries) => `a:${entries.length}:{${entries.flat().join('')}}`,
  },
  igbinary: {
    head: '\0\0\0\x02',
    integer: (value) => (value < 0 ? `\x21${wide(-value, 8)}` : `\x20${wide(value, 8)}`),
    string: (value) => `\x13${wide(value.length, 4)}${value}`,
    array: (entries) => `\x15${wide(entries.length, 2)}${entries.flat().join('')}`,
  },
  msgpack: {
    head: '',
    integer: (value) => `\xd3${wide(value, 8)}`,
    string: (value) => `\xda${wide(value.length, 2)}${value}`,
    array: (entries, isList) =>
      (isList ? '\xdc' : '\xdf') +
      wide(entries.length, isList ? 2 : 4) +
      entries.flatMap((entry) => entry.slice(isList ? 1 : 0)).join(''),
  },
};

function write(tree: Tree, writer: Writer): string {
  if (typeof tree === 'bigint') return writer.integer(tree);
  if (typeof tree === 'string') return writer.string(tree);
  if (Array.isArray(tree))
    return writer.array(
      tree.map((item, at) => [write(BigInt(at), writer), write(item, writer)]),
      true,
    );
  return writer.array(
    tree.entries.map(([key, item]) => [write(key, writer), write(item, writer)]),
    false,
  );
}

function decodedFrom(tree: Tree): Value {
  if (typeof tree === 'bigint') return { kind: 'number', text: String(tree) };
  if (typeof tree === 'string') return { kind: 'string', bytes: Buffer.from(tree, 'latin1') };
  if (Array.isArray(tree)) return { kind: 'list', items: tree.map(decodedFrom) };
  return { kind: 'map', entries: tree.entries.map(([key, item]) => [decodedFrom(key), decodedFrom(item)]) };
}

test.each(Object.entries(writers))('%s gives back any tree', (format, writer) => {
  const binary = fc.uint8Array().map((bytes) => Buffer.from(bytes).toString('latin1'));
  const { tree } = fc.letrec<{ tree: Tree }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
      binary,
      fc.array(tie('tree'), { maxLength: 4 }),
      fc.record({ entries: fc.array(fc.tuple(binary, tie('tree')), { minLength: 1, maxLength: 4 }) }),
    ),
  }));
  fc.assert(
    fc.property(tree, (original) => {
      const data = Buffer.from(writer.head + write(original, writer), 'latin1');
      expect(decode(format as Format, data)).toEqual(decodedFrom(original));
    }),
    { seed: 5 },
  );
});
