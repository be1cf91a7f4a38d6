import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { engines } from '@/lib/engines/engines';
import { bytes } from '@/lib/engines/testing/subject';
import { describeWriteContract } from '@/lib/engines/testing/write-contract';
import { saslClient, startSasl } from '../sasl/testing/servers';
import { memcached14 } from '../testing/disguise';
import { behindTwemproxy, disguisedAs, plain, subjectOf } from '../testing/kinds';

describeWriteContract('memcached', subjectOf(plain([])));
describeWriteContract('a stand-in for memcached 1.4', subjectOf(disguisedAs(memcached14)), { tellsExpiry: false });
describeWriteContract(
  'memcached with SASL',
  async (timing) => {
    const { server, endpoint, access } = await startSasl({});
    const client = saslClient(endpoint, access);
    await client.ready;
    const stop = () => {
      client.close();
      return server.stop();
    };
    return { node: engines.memcached.createNode(endpoint, { ...access, ...timing }), client, server, stop };
  },
  { tellsExpiry: false },
);

async function started(kind) {
  const subject = await subjectOf(kind)({ timeoutMs: 20_000 });
  onTestFinished(() => {
    subject.node.close();
    return subject.stop();
  });
  return subject;
}

const key = bytes('k');

test('a write that finds no memory is named, and leaves the old value', async () => {
  const { node, client } = await started(plain(['-m', '2', '-M']));
  await client.put(key, bytes('old'));
  const large = { op: 'set', data: Buffer.alloc(400_000), ttlSec: 600 };
  const fill = async () => {
    for (let at = 0; at < 20; at++) await node.changeKey(bytes(`fill:${at}`), large, {});
  };
  await expect(fill()).rejects.toThrow(/out of memory/);
  await expect(node.changeKey(key, large, {})).rejects.toThrow(/out of memory/);
  expect(String(await client.get(key))).toBe('old');
});

test('an append past the size limit is too large, not a missing key', async () => {
  const { node } = await started(plain([]));
  const data = Buffer.alloc(600_000);
  await node.changeKey(key, { op: 'add', data }, {});
  await expect(node.changeKey(key, { op: 'append', data }, {})).rejects.toMatchObject({ code: 'too-large' });
});

test('append and increment check a version, also on a key with a space', async () => {
  const { node, client } = await started(plain([]));
  for (const one of [key, bytes('a b')]) {
    await client.put(one, bytes('1'));
    for (const change of [
      { op: 'append', data: bytes('0') },
      { op: 'increment', by: 1n },
    ]) {
      const { version } = await node.readValue(one, { maxBytes: 9 });
      await node.changeKey(one, change, { version });
      await expect(node.changeKey(one, change, { version })).rejects.toMatchObject({ code: 'conflict' });
    }
    expect(String(await client.get(one))).toBe('11');
  }
});

test('edits through twemproxy', async () => {
  const { node, client } = await started(behindTwemproxy);
  await node.changeKey(key, { op: 'set', data: bytes('old') }, {});
  const { version } = await node.readValue(key, { maxBytes: 9 });
  await node.changeKey(key, { op: 'set', data: bytes('new'), ttlSec: 40 * 86_400 }, { version });
  expect(String(await client.get(key))).toBe('new');
});

test('an edit in the last second does not make a key immortal', async () => {
  const { node, client } = await started(plain([]));
  await client.put(key, bytes('old'), 2);
  const ttlSec = async () => (await node.describeKeys([key], { facts: ['ttl'] }))[0]?.ttlSec ?? 0;
  await expect.poll(ttlSec, { timeout: 10_000 }).toBeLessThan(2);
  const edit = node.changeKey(key, { op: 'replace', data: bytes('new') }, {});
  await edit.catch(({ code }) => expect(code).toBe('not-found'));
  await expect.poll(() => client.get(key), { timeout: 10_000 }).toBeNull();
});

test('a copy, a new TTL and a refused edit leave the recache token to the application', async () => {
  const { node, client, server } = await started(plain([]));
  const socket = connect({ host: server.host, port: server.port });
  onTestFinished(() => void socket.destroy());
  const ask = async (line) => {
    socket.write(`${line}\r\n`);
    return String((await once(socket, 'data'))[0]);
  };
  await client.put(key, bytes('old'));
  await ask('md k I');
  await node.copyKeys([key], { maxBytes: 9 });
  await expect(node.changeKey(key, { op: 'set', data: key }, { version: '999' })).rejects.toThrow(/changed/);
  await node.changeKey(key, { op: 'expire', ttlSec: 600 }, {});
  expect(await ask('mg k')).toMatch(/ W/);
});
