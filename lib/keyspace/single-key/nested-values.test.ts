import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ShownValue, ValueQuery } from '@/lib/model/key-detail';
import { decodeValue } from '@/lib/values/decode';
import { frameworkValues, samples } from '@/lib/values/fixtures/samples';
import { writtenTo } from '../frameworks/testing/applications';
import { showValue } from './show-value';

const raw = (text = '') => Buffer.from(text, 'latin1');
const json = (value: unknown) => Buffer.from(JSON.stringify(value));
const packed = (data: Buffer | string) => gzipSync(data).toString('base64');
const written = [...writtenTo('redis'), ...writtenTo('memcached')].map((row) => ({
  ...row,
  data: Buffer.from(row.base64, 'base64'),
}));
const writtenBy = (name = '') => frameworkValues.find(({ writer }) => writer.startsWith(name)) ?? expect.fail(name);

function show({ data, flags }: { data: Buffer; flags?: number | null }, inside?: string) {
  const stored = { type: 'string', data, truncated: false, length: data.length };
  return ShownValue.parse(showValue(stored, decodeValue(data, { flags }), inside));
}

describe("Rails' expiry and version", () => {
  const entry71 = (type: number, expiresAt: number, version: Buffer, payload: Buffer) => {
    const header = Buffer.alloc(15);
    header.set([0, 0x11, type]);
    header.writeDoubleLE(expiresAt, 3);
    header.writeInt32LE(version.length, 11);
    return Buffer.concat([header, version, payload]);
  };
  const entry70 = raw('\x04\x08[\x08"\x06af\x081.5"\x07v2');

  test('of what Rails 6.1 wrote', () => {
    const entries = written.filter(({ framework }) => framework === 'rails');
    expect(entries).toHaveLength(6);
    for (const entry of entries) {
      const { rails } = show(entry);
      expect(rails?.expiresAt).toEqual(entry.ttlSec < 0 ? null : expect.any(Number));
      expect(rails?.version === '20240101').toBe(entry.key.includes('views/'));
    }
    const [plain, compressed] = ['entry', 'compressed'].map(
      (name) => show(samples.find(({ id }) => id === `open-rails-${name}`) ?? expect.fail(name)).rails?.expiresAt,
    );
    expect(plain).toBe(1_797_644_884_523 + 7_200_000);
    expect(compressed).toBeCloseTo(plain ?? 0, -4);
  });

  test('of a string that Rails 7.2 wrote', () => {
    const fragment = writtenBy('Rails 7.2');
    const { text, rails } = show(fragment);
    expect([text, rails?.version]).toEqual(fragment.mustShow);
    expect(rails?.expiresAt).toBe(Math.round(fragment.data.readDoubleLE(3) * 1000));
  });

  test.each([
    ['7.0', Buffer.concat([Buffer.of(0), entry70])],
    ['7.0, compressed', Buffer.concat([Buffer.of(1), deflateSync(entry70)])],
    ['7.1, an object', entry71(1, 1.5, raw('v2'), raw('\x04\x08[\0'))],
    ['7.1, a compressed string', entry71(0x82, 1.5, raw('v2'), deflateSync('<p>'.repeat(99)))],
    ['7.1, bytes in no format', entry71(3, 1.5, raw('v2'), raw('\xff\xfe'))],
    ['7.1, a marshalled version', entry71(2, 1.5, raw('\x04\x08I"\x07v2\x06:\x06EF'), raw('a'))],
    ['7.1, marshalled by Dalli', Buffer.concat([raw('\x04\x08"\x17'), entry71(2, 1.5, raw('v2'), raw('a'))])],
  ])('of format %s', (_, data) => {
    const { rails } = show({ data });
    expect(rails).toMatchObject({ expiresAt: 1500, version: 'v2' });
    expect(rails?.leftSec).toBeLessThan(0);
  });

  test.each([-1, Number.NaN, 1e300])('an expiry of %d is none', (time) => {
    expect(show({ data: entry71(2, time, raw('v2'), raw('a')) }).rails).toMatchObject({
      expiresAt: null,
      leftSec: null,
    });
  });
});

describe('unwrapping', () => {
  test.each(['Django 3.2 cache_page', 'Laravel 8.83 session'])('shows what is in the %s', (name) => {
    const value = writtenBy(name);
    for (const part of value.mustShow) expect(show(value).unwrapped?.text).toContain(part);
  });

  test("opens Laravel's sessions on Redis", () => {
    const sessions = written.filter(({ data }) => /^s:\d+:"a:\d+:\{s:6:"_token"/.test(data.toString()));
    expect(sessions.length).toBeGreaterThan(1);
    for (const session of sessions) {
      expect(show(session).tree).toMatchObject({ kind: 'string', layers: ['php-serialize'], inner: { kind: 'map' } });
    }
  });

  test('leaves what is copied and edited as it is stored', () => {
    const data = json({ body: '{"id":7}' });
    const { text, storedText, tree } = show({ data });
    expect([text, storedText]).toEqual([String(data), String(data)]);
    expect(tree?.children?.[0]).toMatchObject({ text: '{"id":7}', layers: ['json'], inner: { size: 1 } });
  });

  test('leaves ordinary strings alone', () => {
    const strings = [
      '[INFO] up',
      '{name}',
      '[]',
      '"said"',
      'i:5;',
      'x^2',
      'a|N; b',
      'e358efa489f58062',
      btoa('a password'),
    ];
    expect(show({ data: json(strings) }).unwrapped).toBeUndefined();
  });

  test('goes four strings deep', () => {
    let text = '["end"]';
    for (let level = 0; level < 6; level++) text = JSON.stringify([text]);
    expect(show({ data: raw(text) }).unwrapped?.text.match(/<unwrapped/g)).toHaveLength(4);
  });

  test('inflates 8 MB in all, and the other strings still open', () => {
    const data = json(Array(50).fill(packed('a'.repeat(4.5e6))));
    expect(show({ data }).tree?.children?.filter(({ inner }) => inner)).toHaveLength(1);
    expect(show({ data }, '$.49').decodedBytes).toBe(4.5e6);
  });
});

describe('a string that is opened', () => {
  const data = json({ id: 1, body: packed(json({ note: btoa('hello there'), rows: '[1,2]' })) });

  test('has its own layers, and nothing to edit', () => {
    expect(show({ data }, '$.1').layers).toEqual(['base64', 'gzip', 'json']);
    for (const inside of ['$.1.1', '$.1/$.1']) {
      expect(show({ data }, inside)).toMatchObject({ text: '[1,2]', path: ['body', 'rows'], storedText: null });
    }
    expect(show({ data }, '$.1.0:base64').text).toBe('hello there');
  });

  test.each(['$', '$.0', '$.2', '$.1.0.0', '$.1.0/$'])('is not found at %s', (inside) => {
    expect(() => show({ data }, inside)).toThrow('no string there');
  });

  test.each(['', '1', '$.a', '$.-1', '$.1:nothing', Array(9).fill('$').join('/')])('is not named by %j', (inside) => {
    expect(ValueQuery.safeParse({ name: 'a', inside }).error?.message).toContain('up to 8 steps');
  });
});
