import { describe, expect } from 'vitest';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { bytes, contractTest, type Start } from './subject';

const WHOLE = { maxBytes: 2_000_000 };
const FORTY_DAYS = 40 * 86_400;
const key = bytes('k');
const fault = (code, message = /./) => ({ name: 'Fault', code, message: expect.stringMatching(message) });
const set = (text, more = {}) => ({ op: 'set', data: bytes(text), ...more });
const about = (ttlSec) => expect.toSatisfy((left) => left > ttlSec - 60 && left <= ttlSec + 1);

/** The promises of `KeyWriter` for strings. `flags` is null on a server that has none. */
export function describeWriteContract(name: string, start: Start, { flags = 7, tellsExpiry = true } = {}): void {
  const test = contractTest(start, 20_000);
  const flagged = flags === null ? {} : { flags };

  describe(`${name} keeps the write contract`, () => {
    test('writes exactly the named key, with exactly the given bytes', async ({ subject: { node, client } }) => {
      const names = [
        'S#1#x',
        'a/../b',
        '100%',
        'a b',
        'a\r\nflush_all\r\nb',
        'nul\0',
        'u:\x92\xb5',
        'u:\x93\xb5',
        'k'.repeat(250),
      ];
      const keys = names.map(bytes).filter((one) => client.canStore?.(one) ?? true);
      const values = [
        bytes('a\r\nEND\r\nb'),
        Buffer.from('привет'),
        bytes('{"id":248480010225057793}'),
        bytes('\0\xff'),
        bytes(''),
      ];
      for (const one of keys) {
        for (const data of values) {
          await node.changeKey(one, { op: 'set', data, ttlSec: 600 }, {});
          expect(await client.get(one)).toEqual(data);
        }
        await node.changeKey(one, { op: 'append', data: bytes('1') }, {});
        await node.changeKey(one, { op: 'prepend', data: bytes('4') }, {});
        await node.changeKey(one, { op: 'increment', by: 3n }, {});
        await node.changeKey(one, { op: 'decrement', by: 2n }, {});
        await node.changeKey(one, { op: 'expire', ttlSec: 9000 }, {});
        expect(await node.readValue(one, WHOLE)).toMatchObject({
          data: bytes('42'),
          ttlSec: tellsExpiry ? about(9000) : null,
        });
      }
    });

    test('an edit keeps flags and expiry, or says that it cannot', async ({ subject: { node } }) => {
      for (const ttlSec of [3600, FORTY_DAYS, NEVER_EXPIRES]) {
        await node.changeKey(key, set('old', { ...flagged, ttlSec }), {});
        const { version } = await node.readValue(key, WHOLE);
        if (!tellsExpiry)
          await expect(node.changeKey(key, set('new'), { version })).rejects.toMatchObject(
            fault('unsupported', /Give a TTL/),
          );
        await node.changeKey(key, set('new', tellsExpiry ? {} : { ttlSec }), { version });
        const kept = ttlSec === NEVER_EXPIRES ? ttlSec : about(ttlSec);
        expect(await node.readValue(key, WHOLE)).toMatchObject({
          data: bytes('new'),
          flags,
          ttlSec: tellsExpiry ? kept : null,
        });
      }
    });

    test('of edits to one version exactly one wins, and none brings a key back', async ({
      subject: { node, client },
    }) => {
      await client.put(key, bytes('old'));
      const { version } = await node.readValue(key, WHOLE);
      const edit = (text) => node.changeKey(key, set(text, { ttlSec: 600 }), { version });
      const results = await Promise.all(
        ['a', 'b', 'c'].map((text) =>
          edit(text).then(
            () => text,
            ({ code }) => code,
          ),
        ),
      );
      expect(results.filter((result) => result !== 'conflict')).toEqual([String(await client.get(key))]);
      await expect(node.changeKey(key, { op: 'expire', ttlSec: 5 }, { version })).rejects.toMatchObject(
        fault('conflict'),
      );
      await expect(node.changeKey(key, { op: 'add', data: key }, {})).rejects.toMatchObject(fault('conflict'));

      await node.deleteKeys([key], {});
      await expect(edit('late')).rejects.toMatchObject(fault('conflict', /expired/));
      for (const op of ['replace', 'append', 'prepend', 'increment', 'decrement', 'expire']) {
        await expect(node.changeKey(key, { op, data: key, by: 1n, ttlSec: 60 }, {})).rejects.toMatchObject(
          fault('not-found'),
        );
      }
      expect(await client.get(key)).toBeNull();
    });

    test('counts exactly in 64 bits, and loses nothing to bad input', async ({ subject: { node, client } }) => {
      await client.put(key, bytes('9007199254740993'));
      await node.changeKey(key, { op: 'increment', by: 9000000000000000002n }, {});
      expect(String(await client.get(key))).toBe('9009007199254740995');
      await client.put(key, bytes('word'));
      await expect(node.changeKey(key, { op: 'increment', by: 1n }, {})).rejects.toMatchObject(
        fault('rejected', /not a number/),
      );
      await expect(node.changeKey(key, { op: 'expire', ttlSec: 0 }, {})).rejects.toMatchObject(fault('bad-request'));
      if (flags !== null) {
        const large = { op: 'set', data: Buffer.alloc(2 ** 20), ttlSec: 60 };
        await expect(node.changeKey(key, large, {})).rejects.toMatchObject(fault('too-large'));
      }
      expect(String(await client.get(key))).toBe('word');
    });

    test('restores and copies bytes, flags and expiry', async ({ subject: { node, client } }) => {
      const expiresAt = Date.now() + FORTY_DAYS * 1000;
      const copies = Array.from({ length: 250 }, (_, at) => ({
        key: bytes(`copy:${at}`),
        type: 'string',
        data: bytes(`\xff${at}`),
        flags,
        expiresAt: at % 2 ? expiresAt : null,
      }));
      await client.put(copies[0].key, bytes('mine'));
      const odd = [
        { ...copies[1], key, expiresAt: 1 },
        { ...copies[1], key, type: 'hash' },
      ];
      expect(await node.restoreKeys([...copies, ...odd], { overwrite: false })).toEqual([
        'skipped',
        ...copies.slice(1).map(() => 'written'),
        'skipped',
        { problem: expect.any(String) },
      ]);
      expect(String(await client.get(copies[0].key))).toBe('mine');
      expect(await node.restoreKeys([copies[0]], { overwrite: true })).toEqual(['written']);

      const near = expect.toSatisfy((at) => Math.abs(at - expiresAt) < 30_000);
      const expected = (copy) =>
        tellsExpiry ? { ...copy, expiresAt: copy.expiresAt && near } : { problem: expect.stringMatching(/expiry/) };
      expect(await node.copyKeys([key, ...copies.map((copy) => copy.key)], WHOLE)).toEqual([
        null,
        ...copies.map(expected),
      ]);
      expect(await node.copyKeys([copies[0].key], { maxBytes: 1 })).toEqual([
        { problem: expect.stringMatching(/larger/) },
      ]);
    });

    test('counts its own hits, misses and operations as the server does', async ({ subject: { node } }) => {
      const others = async () => {
        const { counters, own } = await node.read();
        return [counters.hits - own.hits, counters.misses - own.misses, counters.ops - own.ops];
      };
      const before = await others();
      for (const ttlSec of [NEVER_EXPIRES, 60]) await node.changeKey(key, set('1', { ttlSec }), {});
      for (const op of ['append', 'prepend', 'increment', 'decrement', 'expire', 'replace', 'add']) {
        for (const one of [key, bytes('absent')]) {
          await node
            .changeKey(one, { op, data: bytes('1'), by: 1n, ttlSec: NEVER_EXPIRES }, {})
            .catch(({ code }) => expect(code).toMatch(/not-found|conflict/));
        }
      }
      const { version } = await node.readValue(key, WHOLE);
      await node.changeKey(key, set('2', tellsExpiry ? {} : { ttlSec: 60 }), { version });
      await node.restoreKeys(
        (await node.copyKeys([key, bytes('gone')], WHOLE)).filter((copy) => copy?.key),
        { overwrite: true },
      );
      expect(await others()).toEqual(before);
    });
  });
}
