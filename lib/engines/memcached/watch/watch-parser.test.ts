import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keyOfEvent, WatchParser } from './watch-parser';

const seeded = { seed: 6, numRuns: 200 };

function parse(chunks, wants = () => true) {
  const seen = { answers: [], events: [], skipped: 0 };
  const parser = new WatchParser(
    { wants, event: (event) => seen.events.push(event), skipped: (count) => (seen.skipped += count) },
    (line) => seen.answers.push(line),
  );
  for (const chunk of chunks) parser.push(Buffer.from(chunk, 'latin1'));
  return seen;
}

const encode = (key) =>
  key
    .toString('latin1')
    .replace(/[^\w.~-]/g, (char) => `%${Buffer.from(char, 'latin1').toString('hex').toUpperCase()}`);

test('reads events of every kind, and counts those that the server skipped', () => {
  const { answers, events, skipped } = parse([
    'OK\r\nts=1.5 gid=1 type=eviction key=e%3A1 fetch=no ttl=-1 la=1 clsid=12\nskipped=40\n',
    'ts=1.6 gid=42 type=conn_new rip=127.0.0.1 rport=46324\n',
  ]);
  expect([answers, skipped]).toEqual([['OK'], 40]);
  expect(Object.fromEntries(events[0])).toMatchObject({ type: 'eviction', ttl: '-1', clsid: '12' });
  expect(events.map(keyOfEvent)).toEqual([Buffer.from('e:1'), null]);
});

test('passes over the events that are not wanted', () => {
  let asked = 0;
  const { events } = parse(['OK\r\nts=1 key=a\nts=1 key=b\nts=1 key=c\n'], () => ++asked === 2);
  expect(events.map((event) => event.get('key'))).toEqual(['b']);
});

test('gives back any keys, however the stream is cut', () => {
  const keys = fc.array(fc.uint8Array({ minLength: 1, maxLength: 250 }).map(Buffer.from), { maxLength: 8 });
  fc.assert(
    fc.property(keys, fc.integer({ min: 1, max: 400 }), (keys, size) => {
      const stream = `OK\r\n${keys.map((key) => `ts=1.2 gid=3 type=item_get key=${encode(key)} cfd=29\n`).join('')}`;
      expect(parse(stream.match(new RegExp(`.{1,${size}}`, 'gs'))).events.map(keyOfEvent)).toEqual(keys);
    }),
    seeded,
  );
});

test('takes any bytes without throwing, but refuses a line that never ends', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 300 }), (bytes) => {
      expect(() => parse(['OK\r\n', bytes, '\n']).events.map(keyOfEvent)).not.toThrow();
    }),
    seeded,
  );
  expect(() => parse(['OK\r\n', 'x'.repeat(2 ** 22)])).toThrow(/a line of more than/);
});
