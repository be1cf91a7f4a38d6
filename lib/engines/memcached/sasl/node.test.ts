import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Opcode } from './packets';
import { anyNodeAt, LOGIN, relayTo, saslClient, saslForTest, scriptedBinary } from './testing/servers';

const KEY = Buffer.from('key');
const WHOLE = { maxBytes: 100 };

describe('logging in', () => {
  test('tells a missing password from a wrong one, and borrows none from the environment', async () => {
    const { endpoint } = await saslForTest();
    vi.stubEnv('MEMCACHE_USERNAME', LOGIN.username).stubEnv('MEMCACHE_PASSWORD', LOGIN.password);
    const log = vi.spyOn(console, 'log');
    onTestFinished(() => void vi.unstubAllEnvs().restoreAllMocks());
    for (const [access, code] of [
      [{}, 'password-required'],
      [{ username: LOGIN.username }, 'password-required'],
      [{ password: LOGIN.password }, 'password-required'],
      [{ ...LOGIN, password: 'mistyped' }, 'wrong-password'],
      [{ ...LOGIN, username: 'nobody' }, 'wrong-password'],
    ]) {
      const node = anyNodeAt(endpoint, access);
      const fault = { name: 'Fault', code, message: expect.not.stringMatching(/mistyped|wörd/) };
      await expect(node.read()).rejects.toMatchObject(fault);
      await expect(node.flush({})).rejects.toMatchObject(fault);
    }
    expect(log).not.toHaveBeenCalled();
  });

  test('keeps the password from a server that does not offer PLAIN', async () => {
    const relay = await relayTo((await saslForTest({ mechanisms: 'cram-md5' })).endpoint);
    await expect(anyNodeAt(relay.endpoint, LOGIN).read()).rejects.toThrow(/mech_list/);
    expect(Buffer.concat(relay.sent).includes(LOGIN.password)).toBe(false);
  });

  test.each([{ unix: true }, { host: '::1' }])('works over %o', async (options) => {
    const { endpoint, access } = await saslForTest(options);
    expect((await anyNodeAt(endpoint, access).read()).gauges.items).toBe(0);
  });

  test('names a certificate that is not trusted', async () => {
    const { endpoint } = await saslForTest({ tls: true });
    await expect(anyNodeAt(endpoint, { ...LOGIN, tls: {} }).read()).rejects.toMatchObject({
      code: 'untrusted-certificate',
    });
  });
});

async function withValue(options?) {
  const sasl = await saslForTest(options);
  const client = saslClient(sasl.endpoint, sasl.access);
  onTestFinished(() => client.close());
  await client.put(KEY, 'value');
  return { ...sasl, client };
}

test('takes -F for a ban on flushing, not a wrong password, and stays connected', async () => {
  const { endpoint, access } = await withValue({ args: ['-F'] });
  const node = anyNodeAt(endpoint, access);
  await node.readValue(KEY, WHOLE);
  const before = await node.read();
  await expect(node.flush({})).rejects.toMatchObject({ code: 'denied', message: node.capabilities().flush.reason });
  expect(await node.readValue(KEY, WHOLE)).toMatchObject({ flags: 0, version: expect.stringMatching(/^\d+$/) });
  expect((await node.read()).counters.totalConnections).toBe(before.counters.totalConnections);
});

test('sends nothing that would flush at once, delete by mistake or reset the counters', async () => {
  const { endpoint, access, client } = await withValue();
  const node = anyNodeAt(endpoint, access);
  await expect(node.flush({ delaySec: 2_592_001 })).rejects.toMatchObject({ code: 'bad-request' });
  await expect(node.flush({ db: 3 })).rejects.toMatchObject({ code: 'unsupported' });
  await expect(node.deleteKeys([KEY, Buffer.alloc(251)], {})).rejects.toMatchObject({ code: 'bad-request' });
  await expect(node.stats('reset')).rejects.toMatchObject({ code: 'bad-request' });
  expect(await client.get(KEY)).not.toBeNull();
});

describe('a reply that goes wrong', () => {
  const patched = (at, value) => (chunk, socket) => socket.write(chunk.fill(value, at, at + 1));
  const spoilers = [
    ['is cut in half', 'disconnected', (chunk, socket) => socket.end(chunk.subarray(0, 26))],
    ['never comes before a clean close', 'disconnected', (_chunk, socket) => socket.end()],
    ['is garbage', 'bad-reply', (_chunk, socket) => socket.write('HTTP/1.1 400')],
    ['declares 4 GB', 'bad-reply', patched(8, 0xff)],
    ['has lengths that disagree', 'bad-reply', patched(2, 0xff)],
    ['answers another command', 'bad-reply', patched(12, 0x7f)],
    ['stops halfway', 'timeout', (chunk, socket) => socket.write(chunk.subarray(0, 26))],
  ];

  async function spoiling(opcode, spoil, timeoutMs = 20_000) {
    const { endpoint } = await withValue();
    let spoiled = false;
    const relay = await relayTo(endpoint, (chunk, socket) => {
      if (spoiled || chunk[1] !== opcode) return false;
      spoiled = true;
      spoil(chunk, socket);
      return true;
    });
    return { relay, node: anyNodeAt(relay.endpoint, { ...LOGIN, timeoutMs }) };
  }

  test.each(spoilers)('fails the call when it %s, and spoils no later one', async (_name, code, spoil) => {
    const { node } = await spoiling(Opcode.get, spoil, code === 'timeout' ? 1000 : undefined);
    await expect(node.readValue(KEY, WHOLE)).rejects.toMatchObject({ name: 'Fault', code });
    await expect.poll(async () => String((await node.readValue(KEY, WHOLE)).data)).toBe('value');
  });

  test.each([
    ['flush', (node) => node.flush({})],
    ['delete', (node) => node.deleteKeys([KEY], {})],
  ])('never makes a %s go twice', async (name, call) => {
    const { node, relay } = await spoiling(Opcode[name], (_chunk, socket) => socket.end());
    await expect(call(node)).rejects.toMatchObject({ code: 'disconnected' });
    await node.read();
    expect(relay.sent.filter((chunk) => chunk[0] === 0x80 && chunk[1] === Opcode[name])).toHaveLength(1);
  });

  test.each([
    ['1.4.20', false],
    ['1.6.18', true],
  ])('gives a reason for refused slabs, and on %s offers sizes: %s', async (version, offersSizes) => {
    const statsByGroup = { '': { version } };
    const node = anyNodeAt(await scriptedBinary(statsByGroup));
    expect((await node.read()).version).toBe(version);
    await expect(node.slabs()).rejects.toMatchObject({
      code: 'unsupported',
      message: node.capabilities().slabs.reason,
    });
    expect(node.statsGroups.includes('sizes')).toBe(offersSizes);
    await expect(node.stats('sizes')).rejects.toThrow(offersSizes ? /does not know/ : /would stall/);
  });

  test('is cut off when statistics do not end', async () => {
    const { node } = await spoiling(Opcode.stat, (chunk, socket) =>
      socket.write(Buffer.concat(Array(50_000).fill(chunk.subarray(0, 24 + chunk.readUInt32BE(8))))),
    );
    await expect(node.read()).rejects.toMatchObject({ code: 'bad-reply', message: expect.stringMatching(/too large/) });
  });
});
