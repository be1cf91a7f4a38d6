import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pino from 'pino';
import { test } from 'vitest';
import { Settings } from '@/lib/config/settings';
import { startRuntime } from '@/lib/runtime';
import { slowLink } from '@/lib/servers/testing/slow-link';
import { FULL_CACHES } from './testing/full-caches';
import { LOOKS } from './testing/looks';

const LINKS = { directly: null, 'at 1 MB/s': 1_000_000 };
/** Counted in rounds, which a stall of this process holds up too. A poll behind the large value would miss fifteen. */
const MOST_ROUNDS_WITHOUT_READING = 9;

const cases = Object.keys(FULL_CACHES).flatMap((engine) => Object.keys(LINKS).map((link) => [engine, link]));

/** Keeps the application writing, and notes what the poller makes of the node. */
function observe({ events }, node, write) {
  const seen = { failedWrites: [], statuses: new Set(), foreignReads: new Set(), longestWait: 0, writes: 0 };
  let [last, waited, writing] = [node.last, 0, true];
  events.on('sample', () => {
    waited = node.last === last ? waited + 1 : 0;
    last = node.last;
    const { counters, own } = last.reading;
    seen.longestWait = Math.max(seen.longestWait, waited);
    seen.statuses.add(node.status);
    seen.foreignReads.add(`${counters.hits - own.hits} hits, ${counters.misses - own.misses} misses`);
  });
  const written = (async () => {
    for (; writing; seen.writes++)
      await Promise.all([write().catch((error) => seen.failedWrites.push(error)), sleep(10)]);
  })();
  const stop = () => {
    writing = false;
    return written;
  };
  return { seen, stop };
}

test.concurrent.for(cases)('looking does no harm to a full %s, reached %s', async ([engine, link], context) => {
  const { expect, onTestFinished } = context;
  const cache = await FULL_CACHES[engine]();
  onTestFinished(cache.server.stop);
  const relay = LINKS[link] && (await slowLink(cache.server, LINKS[link]));
  if (relay) onTestFinished(relay.stop);
  const { host, port } = relay?.endpoint ?? cache.server;
  const clusters = [{ id: 'full', engine, timeout: '20s', servers: [`${host}:${port}`] }];
  const settings = Settings.parse({ clusters, poll: '100ms', dataDir: join(cache.server.dir, 'data') });
  const runtime = startRuntime(settings, pino({ enabled: false }));
  onTestFinished(runtime.stop);
  const cluster = runtime.fleet.cluster('full');
  await expect.poll(() => cluster.nodes[0]?.status).toBe('up');

  const [node] = cluster.nodes;
  const unharmed = await cache.harm();
  const { seen, stop } = observe(runtime, node, cache.write);
  onTestFinished(stop);
  for (const [name, look] of Object.entries(LOOKS)) {
    await look({ ...runtime, ...cache, cluster }, expect);
    await once(runtime.events, 'sample');
    expect(await cache.harm(), name).toEqual(unharmed);
    expect(seen.failedWrites, name).toEqual([]);
    expect([...seen.statuses], name).toEqual(['up']);
    expect([...seen.foreignReads], name).toEqual(['0 hits, 0 misses']);
    expect(seen.longestWait, name).toBeLessThanOrEqual(MOST_ROUNDS_WITHOUT_READING);
  }
  expect(seen.writes).toBeGreaterThan(Object.keys(LOOKS).length);
});
