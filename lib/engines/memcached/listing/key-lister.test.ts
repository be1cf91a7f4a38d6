import { expect, test } from 'vitest';
import { bytes, listed } from '@/lib/engines/testing/subject';
import { nodeAt, realNode, scriptedNode } from '../testing/servers';

const DUMP = 'lru_crawler metadump hash';
const LINE = 'key=a exp=1500 la=900 cas=1 fetch=no cls=1 size=60\n';
const dumps = (heard) => heard.filter((line) => line === DUMP).length;

test("reckons TTL and idle time by the server's clock", async () => {
  const { node } = await scriptedNode(
    (line) => ({ stats: 'STAT time 1000\r\nEND\r\n', [DUMP]: `${LINE}END\r\n` })[line],
  );
  const { ttlSec, idleSec } = (await listed(node)).get('a');
  expect(ttlSec).toBeCloseTo(500, -2);
  expect(ttlSec + idleSec).toBe(600);
});

test('retries a busy crawler and a growing hash table', async () => {
  const replies = [
    'BUSY currently processing crawler request\r\n',
    'OK\r\nERROR locked try again later\r\n',
    `OK\r\n${LINE}END\r\n`,
  ];
  const { node } = await scriptedNode((line) => (line === DUMP ? replies.shift() : undefined));
  expect([...(await listed(node)).keys()]).toEqual(['a']);
});

test.each([
  ['timeout', () => LINE, 1000],
  ['disconnected', (socket) => void socket.end(LINE), 20_000],
])('says that a list cut by a %s may be incomplete', async (code, reply, timeoutMs) => {
  const { node, sockets } = await scriptedNode((line, socket) => (line === DUMP ? reply(socket) : undefined), {
    timeoutMs,
  });
  await expect
    .poll(() => listed(node).catch((fault) => fault))
    .toMatchObject({ code, message: expect.stringContaining('may be incomplete') });
  await expect.poll(() => sockets.size).toBe(1);
});

test('waits out the silence of a crawler that is at work', async () => {
  let [dumping, asked] = [undefined, 0];
  const answer = (line, socket) => {
    if (line === DUMP) dumping = socket;
    if (line !== 'stats' || !dumping) return;
    if (++asked === 2) dumping.write(`${LINE}END\r\n`);
    return 'STAT lru_crawler_running 1\r\nEND\r\n';
  };
  const { node } = await scriptedNode(answer, { timeoutMs: 1000 });
  expect([...(await listed(node)).keys()]).toEqual(['a']);
});

test('queues dumps, and cancels one that waits or runs', async () => {
  const { node, heard, sockets } = await scriptedNode((line) => (line === DUMP ? LINE : undefined));
  const stops = [new AbortController(), new AbortController(), new AbortController()];
  const [running, waiting, last] = stops.map(({ signal }) => listed(node, { signal }).catch((fault) => fault.code));
  await expect.poll(() => dumps(heard)).toBe(1);
  stops[1].abort();
  expect(await waiting).toBe('cancelled');
  await node.read();
  expect(dumps(heard)).toBe(1);
  stops[0].abort();
  expect(await running).toBe('cancelled');
  await expect.poll(() => dumps(heard)).toBe(2);
  node.close();
  expect(await last).toBe('cancelled');
  await expect.poll(() => sockets.size).toBe(0);
});

test('lists every key for two dashboards during writes, after a cancelled dump', async () => {
  const { node, endpoint, fill } = await realNode();
  await fill(60_000, 1);
  const stop = new AbortController();
  await expect(node.listKeys({ signal: stop.signal }, () => stop.abort())).rejects.toMatchObject({ code: 'cancelled' });
  const [ours, theirs] = await Promise.all([listed(node), listed(nodeAt(endpoint)), fill(20_000, 1)]);
  expect([ours.size, theirs.size]).toEqual([60_000, 60_000]);
});

test('says why it cannot list without the crawler, and notices when that is mended', async () => {
  const { node, client, ask } = await realNode(['-o', 'no_lru_crawler']);
  await client.put('a', 'value');
  expect((await node.readValue(bytes('a'), { maxBytes: 9 })).data).toEqual(bytes('value'));
  const { reason } = node.capabilities().keys;
  expect(reason).toContain('no_lru_crawler');
  await expect(listed(node)).rejects.toMatchObject({ code: 'unsupported', message: reason });
  await ask('lru_crawler enable');
  expect((await listed(node)).size).toBe(1);
  expect(node.capabilities().keys.available).toBe(true);
});
