import { expect } from 'vitest';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { ALL_FACTS, bytes, type ContractTest, fill, listed, offers, probed } from './subject';

const AWKWARD_KEYS = [
  ...[
    'r6:v8/LIST:1',
    'a+b',
    'a%3Ab',
    'a:b',
    'laravel:a',
    'laravel:b',
    'S#1#x',
    'a?b&c',
    'a/../b',
    '100%',
    '<global>:x',
  ],
  ...['a:[1]', 'a:1', 'a:*', 'a:\\', 'a', 'a b', 'a\r\nflush_all\r\nb', 'nul\0', 'END', '__proto__'],
  ...['u:\x92\xb5', 'u:\x93\xb5', 'abc\xffdef', 'k'.repeat(250), Buffer.from('привет').toString('latin1')],
].map(bytes);

const names = (keys: Buffer[]) => keys.map((key) => key.toString('latin1')).sort();
const WHOLE = { maxBytes: 1_000_000 };

export function keyContract(test: ContractTest): void {
  test('lists, reads and deletes exactly the key that was named', async ({ subject: { node, client } }) => {
    const keys = AWKWARD_KEYS.filter((key) => client.canStore?.(key) ?? true);
    for (const key of keys) await client.put(key, key);
    if (await offers(node, 'keys', () => listed(node))) {
      expect([...(await listed(node)).keys()].sort()).toEqual(names(keys));
    }
    expect(await node.describeKeys(keys, { facts: ALL_FACTS })).toMatchObject(keys.map(() => ({ type: 'string' })));
    for (const [at, key] of keys.entries()) {
      expect((await node.readValue(key, WHOLE)).data).toEqual(key);
      expect(await node.deleteKeys([key], {})).toEqual([true]);
      expect(await client.get(key)).toBeNull();
      expect(await client.count()).toBe(keys.length - at - 1);
    }
  });

  test('never takes part of a key for a command', async ({ subject: { node, client } }) => {
    await client.put(bytes('a'), bytes('kept'));
    for (const key of ['a b', 'a\r\nflush_all\r\n', 'a\r\nFLUSHALL\r\n', `a ${'x'.repeat(300)}`, ''].map(bytes)) {
      const calls = [
        [() => node.readValue(key, WHOLE), null],
        [() => node.describeKeys([key], { facts: ALL_FACTS }), [null]],
        [() => node.deleteKeys([key], {}), [false]],
      ];
      for (const [call, missing] of calls) {
        await call().then(
          (reply) => expect(reply).toEqual(missing),
          (fault) => expect(fault.code).toMatch(/^(bad-request|unsupported)$/),
        );
      }
    }
    expect((await node.readValue(bytes('a'), WHOLE)).data).toEqual(bytes('kept'));
  });

  test('lists every key, read or not, for two viewers at once', async ({ subject: { node, client } }) => {
    if (!(await offers(node, 'keys', () => listed(node)))) return;
    expect((await listed(node)).size).toBe(0);
    const keys = await fill(client, 1500);
    for (const key of [...keys.slice(0, 3), ...keys.slice(0, 3)]) await client.get(key);
    for (const found of await Promise.all([listed(node), listed(node)])) {
      expect([...found.keys()].sort()).toEqual(names(keys));
    }
  });

  test('lists facts if it says so, and otherwise leaves them unknown', async ({ subject: { node, client } }) => {
    if (!(await offers(node, 'keys', () => listed(node)))) return;
    await client.put(bytes('brief'), Buffer.alloc(1000), 500);
    await client.put(bytes('lasting'), bytes('v'));
    const { brief, lasting } = Object.fromEntries(await listed(node));
    if (!node.listsFacts) return expect(brief).toMatchObject({ bytes: null, ttlSec: null, idleSec: null });
    expect(brief.bytes).toBeGreaterThan(1000);
    expect(brief.ttlSec).toBeCloseTo(500, -2);
    expect(brief.idleSec).toBeCloseTo(0, -2);
    expect(lasting.ttlSec).toBe(NEVER_EXPIRES);
  });

  test('takes a prefix literally', async ({ subject: { node, client } }) => {
    if (!(await offers(node, 'keys', () => listed(node)))) return;
    const prefixes = ['a:[1]', 'a:\\', 'a:[^', 'a:*', 'a:?', 'u:\x92'];
    for (const prefix of prefixes) await client.put(bytes(`${prefix}x`), bytes('v'));
    for (const prefix of prefixes) expect((await listed(node, { prefix: bytes(prefix) })).has(`${prefix}x`)).toBe(true);
  });

  test('cancels a listing, and can list again', async ({ subject: { node, client } }) => {
    if (!(await offers(node, 'keys', () => listed(node)))) return;
    await fill(client, 1500);
    await expect(listed(node, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'cancelled' });
    const stop = new AbortController();
    await expect(node.listKeys({ signal: stop.signal }, () => stop.abort())).rejects.toMatchObject({
      code: 'cancelled',
    });
    expect((await listed(node)).size).toBe(1500);
  });

  test('describes keys in order, with null for a missing one', async ({ subject: { node, client } }) => {
    await client.put(bytes('brief'), Buffer.alloc(1000), 500);
    await client.put(bytes('lasting'), bytes('v'));
    const keys = ['brief', 'absent', 'lasting'].map(bytes);
    const [brief, absent, lasting] = await node.describeKeys(keys, { facts: ALL_FACTS });
    expect(absent).toBeNull();
    expect(brief.type).toBe('string');
    if (brief.bytes !== null) expect(brief.bytes).toBeGreaterThan(1000);
    if (brief.ttlSec !== null) {
      expect(brief.ttlSec).toBeCloseTo(500, -2);
      expect(lasting.ttlSec).toBe(NEVER_EXPIRES);
    }
    for (const facts of [[], ...ALL_FACTS.map((fact) => [fact])]) {
      const described = await node.describeKeys(keys, { facts });
      expect(described.map((key) => key !== null)).toEqual([true, false, true]);
      if (!facts.includes('bytes')) expect(described[0].bytes).toBeNull();
      if (!facts.includes('ttl')) expect(described[0].ttlSec).toBeNull();
      if (!facts.includes('idle')) expect(described[0].idleSec).toBeNull();
    }
    expect(await node.describeKeys([], { facts: ALL_FACTS })).toEqual([]);
  });

  test('leaves a key idle and unread by describing it', async ({ subject: { node, client } }) => {
    const keys = await fill(client, 1);
    const look = async () => (await node.describeKeys(keys, { facts: ALL_FACTS }))[0];
    // Looks come far more often than the clock ticks, so the time could not reach 2 s if they reset it.
    if ((await look()).idleSec !== null) await expect.poll(async () => (await look()).idleSec).toBeGreaterThan(1);
    expect((await look()).fetched).not.toBe(true);
  });

  test('reads values byte for byte, up to the limit', async ({ subject: { node, client } }) => {
    const key = bytes('key');
    const large = Buffer.from(Array.from({ length: 600_000 }, (_, at) => at % 251));
    expect(await node.readValue(key, WHOLE)).toBeNull();
    for (const value of [bytes(''), bytes('a\r\nEND\r\nb'), Buffer.from('привет'), large]) {
      await client.put(key, value, 500);
      for (const maxBytes of [0, 5, value.length, WHOLE.maxBytes]) {
        const { data, ...facts } = await node.readValue(key, { maxBytes });
        expect(data.equals(value.subarray(0, maxBytes))).toBe(true);
        expect(facts).toMatchObject({ type: 'string', length: value.length, truncated: value.length > maxBytes });
        if (facts.ttlSec !== null) expect(facts.ttlSec).toBeCloseTo(500, -2);
      }
    }
  });

  test('changes the version with the value', async ({ subject: { node, client } }) => {
    const key = bytes('key');
    await client.put(key, bytes('same start, 1'));
    const { version } = await node.readValue(key, WHOLE);
    const cut = await node.readValue(key, { maxBytes: 4 });
    expect((await node.readValue(key, WHOLE)).version).toBe(version);
    await client.put(key, bytes('same start, 2'));
    if (version !== null) expect((await node.readValue(key, WHOLE)).version).not.toBe(version);
    if (cut.version !== null) expect((await node.readValue(key, { maxBytes: 4 })).version).not.toBe(cut.version);
  });

  test('says of each deleted key whether it was there', async ({ subject: { node, client } }) => {
    const [kept, ...keys] = await fill(client, 1200);
    expect(await node.deleteKeys([], {})).toEqual([]);
    const deleted = await node.deleteKeys([bytes('absent'), ...keys, keys[0]], {});
    expect(deleted).toEqual([false, ...keys.map(() => true), false]);
    expect(await client.count()).toBe(1);
    expect(await client.get(kept)).not.toBeNull();
  });

  test('flushes', async ({ subject: { node, client } }) => {
    const keys = await fill(client, 3);
    // An ACL can hide whether a flush is allowed until one is tried, so the capability is checked afterwards.
    const outcome = await node.flush({}).catch((fault) => fault);
    if (!(await offers(node, 'flush', () => node.flush({})))) return expect(await client.count()).toBe(3);
    expect(outcome).toHaveProperty('note');
    for (const key of keys) expect(await client.get(key)).toBeNull();
  });

  test('never flushes at once when asked to wait', async ({ subject: { node, client } }) => {
    const [key] = await fill(client, 1);
    const flushLater = () => node.flush({ delaySec: 3600 });
    if (!(await probed(node)).flush.available) await expect(flushLater()).rejects.toMatchObject({ name: 'Fault' });
    else if (await offers(node, 'delayedFlush', flushLater)) await flushLater();
    expect(await client.get(key)).not.toBeNull();
  });
}
