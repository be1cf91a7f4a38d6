import { expect, test } from 'vitest';
import { bytes } from '@/lib/engines/testing/subject';
import { scriptedNode } from './testing/servers';

const DESCRIBED = 'ME a exp=-1 la=0 cas=1 fetch=no cls=1 size=60\r\n';

test.each([
  ['garbage', 'secret value\r\n', 'bad-reply'],
  ['an endless line', 'x'.repeat(20_000), 'bad-reply'],
  ['an endless reply', 'STAT a 1\r\n'.repeat(200_000), 'bad-reply'],
  ['a full server', 'ERROR Too many open connections\r\n', 'too-many-connections'],
  ['a login', 'CLIENT_ERROR unauthenticated\r\n', 'password-required'],
  ['Redis', "-ERR unknown command 'stats'\r\n", 'wrong-engine'],
])('names %s, and starts afresh', async (_, reply, code) => {
  const replies = [];
  const { node, heard } = await scriptedNode((line) => (line === 'stats' ? replies.shift() : undefined));
  await node.read();
  replies.push(reply, 'END\r\n', 'STAT version 1.6.18\r\nEND\r\n');
  await expect(node.read()).rejects.toMatchObject({ code, message: expect.not.stringContaining('secret') });
  expect((await node.read()).version).toBe('1.6.18');
  expect(heard.filter((line) => line === 'stats settings')).toHaveLength(2);
});

test.each([
  'VALUE a 0 2 1\r\nlonger\r\n',
  'VALUE a 0 -1 1\r\n',
  'VALUE a 0 99999999999 1\r\n',
  'VALUE a 0 1 1\r\nx\r\nVALUE b 0 1 1\r\n',
])('refuses the value %j', async (reply) => {
  const { node } = await scriptedNode((line) => ({ me: DESCRIBED, ge: reply })[line.slice(0, 2)]);
  await expect(node.readValue(bytes('a'), { maxBytes: 9 })).rejects.toMatchObject({ code: 'bad-reply' });
});

test('drops a socket that says more than was asked', async () => {
  const { node, sockets } = await scriptedNode((line) => (line === 'me a' ? `EN\r\n${DESCRIBED}` : undefined));
  await node.describeKeys([bytes('a')], { facts: [] });
  await expect.poll(() => sockets.size).toBe(0);
});

test('never sends a flush again after a lost reply', async () => {
  const { node, heard } = await scriptedNode((line, socket) => {
    if (line === 'flush_all') socket.end('O');
  });
  await expect(node.flush({})).rejects.toMatchObject({ code: 'disconnected' });
  await node.read();
  expect(heard.filter((line) => line === 'flush_all')).toHaveLength(1);
});

test('stays in step after a refusal in the middle of a batch', async () => {
  const replies = { 'md a': 'HD O1\r\n', 'md b': 'SERVER_ERROR out of memory\r\n', 'md c': 'NF O1\r\n' };
  const { node, heard } = await scriptedNode((line) => replies[line.slice(0, 4)]);
  await expect(node.deleteKeys(['a', 'b', 'c'].map(bytes), {})).rejects.toMatchObject({
    code: 'rejected',
    outcomes: [true, null, false],
  });
  expect(await node.deleteKeys([bytes('a')], {})).toEqual([true]);
  expect(heard.filter((line) => line === 'stats settings')).toHaveLength(1);
});

test('fails a value that is cut in half, and keeps none of it for the next', async () => {
  const { node } = await scriptedNode((line, socket) => {
    if (line === 'gets a') socket.end('VALUE a 0 10 1\r\nfirst');
    else return { 'me a': DESCRIBED, 'me b': DESCRIBED, 'gets b': 'VALUE b 0 6 1\r\nsecond\r\nEND\r\n' }[line];
  });
  await expect(node.readValue(bytes('a'), { maxBytes: 99 })).rejects.toMatchObject({ code: 'disconnected' });
  expect((await node.readValue(bytes('b'), { maxBytes: 99 })).data).toEqual(bytes('second'));
});

test('drops the socket of a delete that is answered too late, and never sends it again', async () => {
  const { node, heard, sockets } = await scriptedNode(() => undefined, { timeoutMs: 500 });
  await expect.poll(() => node.read()).toBeDefined();
  await expect(node.deleteKeys([bytes('a')], {})).rejects.toMatchObject({ code: 'timeout' });
  await expect.poll(() => sockets.size).toBe(0);
  await expect.poll(() => node.read()).toBeDefined();
  expect(heard.filter((line) => line.startsWith('md a'))).toHaveLength(1);
});
