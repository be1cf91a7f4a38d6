import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sampleOf } from '@/lib/model/brief-sample';
import { EventsQuery, HEARTBEAT_MS } from '@/lib/model/events';
import { unknownMetrics } from '@/lib/model/metrics';
import { dropIfStalled } from '../replies/stalled-stream';
import { eventStream } from './event-stream';
import { sampleEvents } from './sample-events';

const everyone = { name: 'ops', role: 'admin', clusters: null };
const capabilities = { stats: { available: true } };
const metrics = { ...unknownMetrics, items: 123_456_789, hitRatio: 1 / 3, opsPerSec: 5 };
const nodeOf = (id, more = {}) => ({ id, status: 'up', sampledAt: 1, metrics, capabilities, ...more });
const roundOf = (nodes = [nodeOf('a'), nodeOf('b')]) => ({
  time: 1,
  storageProblem: null,
  clusters: [
    { id: 'web', nodes },
    { id: 'jobs', nodes: [nodeOf('c')] },
  ],
});
const parse = (bytes) => {
  const [, name, data] = /^event: (\w+)\ndata: (.*)\n\n$/.exec(Buffer.from(bytes).toString());
  return { name, data: JSON.parse(data) };
};

function view(events, query) {
  const leaving = new AbortController();
  onTestFinished(() => leaving.abort());
  const logins = { identify: () => everyone };
  const reader = eventStream({
    events,
    query,
    logins,
    actor: everyone,
    request: leaving,
    sample: roundOf,
  }).body.getReader();
  return { reader, next: async () => parse((await reader.read()).value) };
}

test('without parameters, a sample is whole', async () => {
  expect(await view(new EventEmitter(), {}).next()).toEqual({ name: 'sample', data: roundOf() });
});

test('a page gets the metrics it names, and the roster only when that changes', async () => {
  const events = new EventEmitter();
  const query = { nodes: 'web', metrics: 'items,hitRatio', node: 'b' };
  const { next } = view(events, query);
  const [roster, figures] = [await next(), await next()];
  expect(roster.data.capabilities).toEqual([capabilities]);
  expect(figures.data.clusters[0].nodes[0]).toEqual([123_456_789, 0.333333]);
  expect(sampleOf(figures.data, roster.data, query).clusters).toMatchObject([
    {
      nodes: [
        { id: 'a', capabilities, metrics: { items: 123_456_789, opsPerSec: null } },
        { metrics: { opsPerSec: 5 } },
      ],
    },
    { nodes: [] },
  ]);

  events.emit('sample', roundOf());
  events.emit('sample', roundOf([nodeOf('a', { status: 'down', metrics: null })]));
  const later = [await next(), await next(), await next()];
  expect(later.map(({ name }) => name)).toEqual(['figures', 'roster', 'figures']);
  expect(sampleOf(later[2].data, later[1].data, query).clusters[0].nodes).toMatchObject([
    { status: 'down', metrics: null },
  ]);
});

test.each(['', 'items,items', 'items,secret'])('metrics=%s is refused', (list) => {
  expect(EventsQuery.safeParse({ metrics: list }).error.message).toContain('Name each metric once');
});

test('a round is written once for a view, and never shared with one who may see less', () => {
  const [round, query] = [roundOf(), { metrics: 'items' }];
  const first = sampleEvents(round, everyone, query);
  expect(sampleEvents(round, { ...everyone, name: 'other' }, { ...query }).round).toBe(first.round);
  const limited = sampleEvents(round, { ...everyone, clusters: ['jobs'] }, query);
  expect(parse(limited.round).data.clusters).toMatchObject([{ id: 'jobs' }]);
  expect(parse(limited.roster).data.nodes).toMatchObject([[{ id: 'c' }]]);
});

test('a viewer that falls behind is dropped, and one that keeps up is not', async () => {
  const events = new EventEmitter();
  const [slow, quick] = [view(events, {}), view(events, {})];
  for (let round = 0; round < 20; round++) {
    events.emit('sample', roundOf([nodeOf('x'.repeat(2 ** 19))]));
    await quick.next();
  }
  expect(events.listenerCount('sample')).toBe(1);
  let kept = 0;
  for (let part = await slow.reader.read(); !part.done; part = await slow.reader.read()) kept += part.value.length;
  expect(kept).toBeLessThan(5 * 2 ** 20);
});

test('the socket of a viewer that has stopped reading is closed, and an idle one stays', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const open = async (bytes) => {
    const socket = connect(server.address().port, '127.0.0.1').on('error', () => {});
    onTestFinished(() => socket.destroy());
    socket.write('GET / HTTP/1.1\r\nhost: localhost\r\n\r\n');
    const [, response] = await once(server, 'request');
    dropIfStalled(response, 50);
    response.write(Buffer.alloc(bytes));
    return response;
  };
  const [idle, stalled] = [await open(10), await open(2 ** 26)];
  await once(stalled, 'close');
  expect(idle.destroyed).toBe(false);
});

test('a stream between two slow polls still shows that it is alive', async () => {
  vi.useFakeTimers({ now: 0, toFake: ['Date', 'setInterval', 'clearInterval'] });
  onTestFinished(() => vi.useRealTimers());
  const { next } = view(new EventEmitter(), {});
  await next();
  vi.advanceTimersByTime(HEARTBEAT_MS);
  expect(await next()).toEqual({ name: 'heartbeat', data: { time: HEARTBEAT_MS } });
});
