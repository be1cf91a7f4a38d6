import type { LocalServer } from '@/lib/servers/local-server';
import { oneAtATime, type Workload } from './app-workers';
import { redisClient } from './redis-client';
import { html, productId } from './shop';

const BEGINS_SEC = 12;
const PREVIEW_BYTES = 7000;
/** Fills the demo's Redis in under a minute. */
const PER_TICK = 11;
/** Enough to keep an alert firing, and few enough to leave most sessions. */
const MOST_EVICTIONS = 5000;
/** A bound for a server whose memory limit was lifted. */
const MOST_PREVIEWS = 5000;

/** A release that forgot a TTL: its keys fill Redis, and then squeeze out those that have one. */
export function previews(server: LocalServer, host: string | undefined): Workload {
  const client = redisClient(server, host ?? server.host, 'preview-renderer');
  const value = html(0, PREVIEW_BYTES);
  let stored = 0;
  let evicted = 0;

  const render = oneAtATime(async () => {
    const keys = Array.from({ length: evicted > 0 ? 1 : PER_TICK }, () => `preview:${productId(stored++)}`);
    await client.mset(keys.flatMap((key) => [key, value]));
    evicted = Number(/evicted_keys:(\d+)/.exec(await client.info('stats'))?.[1]);
  });

  return {
    async warm() {},
    tick(seconds) {
      if (seconds >= BEGINS_SEC && evicted < MOST_EVICTIONS && stored < MOST_PREVIEWS) render();
    },
    close: () => client.disconnect(),
  };
}
