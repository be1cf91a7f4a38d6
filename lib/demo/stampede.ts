import { setTimeout as sleep } from 'node:timers/promises';
import type { LocalServer } from '@/lib/servers/local-server';
import { oneAtATime, type Workload } from './app-workers';
import { hashRing } from './hash-ring';
import { memcachedClient, setCommand } from './memcached-client';
import { html } from './shop';

const KEY = 'view:home:bestsellers';
const CLIENTS = 6;
const TTL_SEC = 5;
const RENDER_MS = 200;

/** A page with a short life and no lock: each time that it expires, every worker misses it and renders it again. */
export function stampede(servers: LocalServer[], hosts: string[]): Workload {
  const home = servers[hashRing(servers.map(({ host, port }) => `${host}:${port}`))(KEY)] as LocalServer;
  const clients = Array.from({ length: CLIENTS }, (_, index) => memcachedClient(home, hosts[index % hosts.length]));
  let lastSecond = -1;

  async function visit() {
    const hits = await Promise.all(clients.map((client) => client.send([`get ${KEY}\r\n`])));
    const missed = clients.filter((_, index) => !hits[index]?.has(KEY));
    if (missed.length === 0) return;
    await sleep(RENDER_MS);
    await Promise.all(missed.map((client) => client.send([setCommand(KEY, html(0, 3000), TTL_SEC)])));
  }

  const visitUnlessBusy = oneAtATime(visit);
  return {
    warm: visit,
    tick(seconds) {
      if (Math.floor(seconds) === lastSecond) return;
      lastSecond = Math.floor(seconds);
      visitUnlessBusy();
    },
    close() {
      for (const client of clients) client.close();
    },
  };
}
