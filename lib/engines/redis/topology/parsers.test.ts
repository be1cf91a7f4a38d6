import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseClusterNodes } from './cluster-nodes';
import { clusterTopology } from './cluster-topology';
import { redirectOf } from './redirects';
import { sentinelViewOf } from './sentinel-view';
import { slotOf } from './slot';

const RUNS = { seed: 1, numRuns: 300 };
const line = (address, flags = 'master', slots = '') =>
  `id-${address} ${address} ${flags} - 0 0 1 connected ${slots}\n`;
const topologyOf = (text) =>
  clusterTopology(parseClusterNodes(text).map((node) => ({ ...node, endpoint: { host: node.ip, port: node.port } })));

test.each([
  ['::1:7000@17000', { ip: '::1', port: 7000, hostname: null }],
  ['[::1]:7000@17000', { ip: '::1', port: 7000 }],
  ['10.0.0.1:7000', { ip: '10.0.0.1', port: 7000 }],
  [':7000@17000', { ip: '', port: 7000 }],
  ['10.0.0.1:7000@17000,a.example.com', { ip: '10.0.0.1', hostname: 'a.example.com' }],
  ['10.0.0.1:7000@17000,,tls-port=0,shard-id=ab', { port: 7000, hostname: null }],
])('reads the address %s', (address, expected) => {
  expect(parseClusterNodes(line(address))).toMatchObject([expected]);
});

test('any node is read back, without its slots in transit', () => {
  const range = fc.tuple(fc.nat(16_383), fc.nat(16_383)).map((ends) => ends.sort((a, b) => a - b));
  fc.assert(
    fc.property(fc.oneof(fc.ipV4(), fc.ipV6()), fc.nat(65_535), fc.array(range), (ip, port, slots) => {
      const listed = slots.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(' ');
      const [node] = parseClusterNodes(line(`${ip}:${port}@1`, 'master', `${listed} [5->-ab] [6-<-cd]`));
      expect([node.ip, node.port, node.slots]).toEqual([ip, port, slots]);
    }),
    RUNS,
  );
});

test('garbage gives no slot out of range', () => {
  const word = fc.oneof(fc.string(), fc.nat(99_999), fc.constantFrom('9-3', '0-99999', '-', '1-'));
  fc.assert(
    fc.property(fc.string(), fc.array(word), (junk, words) => {
      const slots = parseClusterNodes(`${junk}\n${line('a:1', 'master', words.join(' '))}`).flatMap((n) => n.slots);
      expect(slots.filter(([first, last]) => !(first >= 0 && first <= last && last < 16_384))).toEqual([]);
    }),
    RUNS,
  );
});

test('a failed primary with slots is a gap, by name', () => {
  const { gap, members } = topologyOf(line('a:1', 'master', '0-16000') + line('b:1', 'master,fail', '16001-16383'));
  expect(gap).toBe('No node serves 383 of the 16384 slots. b:1 has failed and no replica has taken over.');
  expect(members.map(({ role }) => role)).toEqual(['primary', 'primary']);
});

test('a hash tag alone decides the slot', () => {
  const text = fc.stringMatching(/^[a-z:]{1,8}$/);
  fc.assert(
    fc.property(text, text, fc.string(), (before, tag, after) => {
      expect(slotOf(Buffer.from(`${before}{${tag}}${after}`))).toBe(slotOf(Buffer.from(tag)));
    }),
    RUNS,
  );
});

test.each([
  ['MOVED 1 10.0.0.1:7000', '10.0.0.1:7000'],
  ['ASK 1 ::2:7000', '::2:7000'],
  ['MOVED 1 :7000', '::1:7000'],
  ['CLUSTERDOWN Hash slot not served', null],
])('%s points to %s', (message, target) => {
  expect(redirectOf(new Error(message), '[::1]:1')).toBe(target);
});

test("any reply of a Sentinel gives a fault, or servers with valid ports and the primary's only once", () => {
  const word = fc.constantFrom('a', 'b', '1', '2', '0', '70000', '').map((text) => Buffer.from(text));
  const replica = fc.tuple(word, word).map(([ip, port]) => [Buffer.from('ip'), ip, Buffer.from('port'), port]);
  const replies = fc.tuple(fc.oneof(word, fc.tuple(word, word)), word, fc.oneof(word, fc.array(replica)));
  fc.assert(
    fc.property(replies, (reply) => {
      let view;
      try {
        view = sentinelViewOf(reply, 's:1');
      } catch (error) {
        expect(error.code).toBe('bad-reply');
        return;
      }
      const addresses = [view.primary, ...view.replicas].map(({ host, port }) => `${host}:${port}`);
      expect(new Set(addresses).size).toBe(addresses.length);
      expect(addresses.filter((address) => !/^.+:[12]$/.test(address))).toEqual([]);
    }),
    RUNS,
  );
});
