// @ts-check
// One event stream for all of a browser's tabs: over HTTP/1.1 it has only six connections to a host, and a stream keeps
// one. This file is served as it is, as a shared worker, so it imports nothing.

/**
 * @typedef {import('@/lib/model/events').EventsQuery} Query
 * @typedef {{ url: string, events: string[], query: Query }} Wish
 * @typedef {Wish | 'listening' | 'leaving'} FromTab
 * @typedef {{ name: string, data: string, query: Query, at: number } | 'lost' | 'refused'} ToTab
 * @typedef {{ source: EventSource, ports: Set<MessagePort> }} Stream
 */

/** A tab that has crashed or is frozen says no goodbye, and its messages would pile up. */
const MOST_UNANSWERED_HEARTBEATS = 6;

/** @type {Map<MessagePort, { wish: Wish, unanswered: number }>} */
const tabs = new Map();
/**
 * `current` goes on until `next` has begun, so that no tab misses an event because another has come.
 * @type {{ current?: Stream, next?: Stream }}
 */
const streams = {};

/** @param {(string | undefined)[]} lists */
const joined = (lists) => [...new Set(lists.flatMap((list) => (list ? list.split(',') : [])))].sort().join();

/**
 * @param {Query[]} queries
 * @returns {Query}
 */
function unionOf(queries) {
  const node = joined(queries.map((query) => query.node));
  const clusters = queries.map((query) => query.nodes);
  return {
    ...(clusters.includes(undefined) ? {} : { nodes: joined(clusters) }),
    metrics: joined(queries.map((query) => query.metrics)),
    ...(node ? { node } : {}),
  };
}

/** @param {'current' | 'next'} which */
function close(which) {
  streams[which]?.source.close();
  streams[which] = undefined;
}

/** A newcomer always gets a new stream: that opens with the latest sample, and under the browser's present login. */
function admitNewcomers() {
  if (streams.next) return;
  const newcomer = [...tabs].find(([port]) => !streams.current?.ports.has(port));
  if (!newcomer) return;
  const { url, events } = newcomer[1].wish;
  const query = unionOf([...tabs.values()].map(({ wish }) => wish.query));
  const source = new EventSource(`${url}?${new URLSearchParams(Object.entries(query))}`);
  const stream = { source, ports: new Set(tabs.keys()) };
  streams.next = stream;
  for (const name of events) source.addEventListener(name, ({ data }) => pass(stream, { name, data, query }));
  // EventSource gives up for good on an HTTP error, such as a proxy's 502, so the tabs come again by themselves.
  source.onerror = () => {
    const ports = [...stream.ports];
    const refused = stream === streams.next && source.readyState === EventSource.CLOSED;
    for (const port of ports) port.postMessage(refused ? 'refused' : 'lost');
    dismiss(ports);
  };
}

/**
 * @param {Stream} stream
 * @param {{ name: string, data: string, query: Query }} event
 */
function pass(stream, event) {
  if (stream === streams.next) {
    close('current');
    [streams.current, streams.next] = [stream, undefined];
    admitNewcomers();
  }
  for (const port of stream.ports) {
    port.postMessage({ ...event, at: Date.now() });
    const tab = tabs.get(port);
    if (tab && event.name === 'heartbeat' && ++tab.unanswered > MOST_UNANSWERED_HEARTBEATS) dismiss([port]);
  }
}

/** @param {MessagePort[]} ports */
function dismiss(ports) {
  for (const port of ports) tabs.delete(port);
  for (const which of /** @type {const} */ (['current', 'next'])) {
    for (const port of ports) streams[which]?.ports.delete(port);
    if (streams[which]?.ports.size === 0) close(which);
  }
  admitNewcomers();
}

/**
 * Serves one tab's wish, until the tab leaves or is told that the stream is lost.
 * @param {MessagePort} port
 */
export function relayTo(port) {
  port.onmessage = (/** @type {MessageEvent<FromTab>} */ { data }) => {
    const tab = tabs.get(port);
    if (data === 'leaving') dismiss([port]);
    else if (data !== 'listening') {
      tabs.set(port, { wish: data, unanswered: 0 });
      admitNewcomers();
    } else if (tab) tab.unanswered = 0;
  };
}

if ('SharedWorkerGlobalScope' in globalThis) {
  globalThis.addEventListener('connect', (event) => {
    for (const port of /** @type {MessageEvent} */ (event).ports) relayTo(port);
  });
}
