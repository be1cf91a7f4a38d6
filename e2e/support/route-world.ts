import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { expect } from '@playwright/test';
import { onLoopback } from '@/lib/servers/testing/loopback';
import { apiOf, PROMPTLY } from './api';
import type { Fixtures } from './test';

/** Planted in every key's namespace, in values, and in every password, token and webhook address. */
export const MARK = { key: 'plantedkey', value: 'plantedvalue', secret: 'plantedsecret' };
export const [MEMCACHED, REDIS, OTHER] = ['shop-pages', 'shop-queue', 'blog'];
export const ROLES = ['viewer', 'inspector', 'operator', 'admin'] as const;
export const PASSWORD = `${MARK.secret}-password`;

/** `outsider` is an admin of the cluster OTHER alone. */
export type Who = 'nobody' | (typeof ROLES)[number] | 'outsider';
export type Mode = 'writable' | 'read-only clusters' | 'read-only';

const tokenOf = (who: Who) => `${MARK.secret}-token-of-${who}`;
export const headersOf = (who: Who): Record<string, string> =>
  who === 'nobody' ? {} : { authorization: `Bearer ${tokenOf(who)}` };

type Needs = Pick<Fixtures, 'startMemcached' | 'startRedis' | 'startProduct' | 'cleanUps'>;

async function startWebhook(cleanUps: Needs['cleanUps']): Promise<string> {
  const server = createServer((request, response) => request.resume().on('end', () => response.end()));
  const { url, stop } = await onLoopback(server);
  cleanUps.push(stop);
  return `${url}/${MARK.secret}`;
}

/** A Cachescope with logins, real caches full of marked keys, and one of everything that a route's path can name. */
export async function startWorld({ startMemcached, startRedis, startProduct, cleanUps }: Needs) {
  const [memcached, redis, other, webhook] = await Promise.all([
    startMemcached(['-m', '16', '-t', '1', '-o', 'slab_automove=0']),
    startRedis(['--masterauth', PASSWORD, '--slowlog-log-slower-than', '0', '--maxmemory', '256mb']),
    startMemcached(),
    startWebhook(cleanUps),
  ]);
  await redis.client.config('SET', 'requirepass', PASSWORD);
  await redis.client.set(`${MARK.key}:text`, MARK.value);
  await redis.client.hset(`${MARK.key}:hash`, MARK.key, MARK.value);
  await memcached.set(`${MARK.key}:text`, MARK.value);
  await memcached.fill(`${MARK.key}:old:`, 3500, 4000);

  const settingsFor = (mode: Mode) => ({
    poll: '500ms',
    readOnly: mode === 'read-only',
    clusters: [
      { id: MEMCACHED, engine: 'memcached', servers: [memcached.address], routing: 'libketama' },
      { id: REDIS, engine: 'redis', servers: [redis.address], password: PASSWORD },
      { id: OTHER, engine: 'memcached', servers: [other.address] },
    ].map((cluster) => ({ ...cluster, readOnly: mode === 'read-only clusters' })),
    alerts: {
      rules: [{ id: 'evictions', metric: 'evictionsPerSec', above: 1, for: '0s', resolveAfter: '1h' }],
      channels: [{ id: 'ops', type: 'webhook', url: webhook, secret: PASSWORD, headers: { 'x-key': PASSWORD } }],
    },
    auth: {
      adminPassword: PASSWORD,
      tokens: [
        ...ROLES.map((role) => ({ name: role, role, token: tokenOf(role) })),
        { name: 'outsider', role: 'admin', clusters: [OTHER], token: tokenOf('outsider') },
      ],
    },
  });
  const product = await startProduct({ settings: settingsFor('writable') });
  const admin = apiOf(product, headersOf('admin'));

  /** Evicts marked keys until an alert names their namespace. */
  async function provokeAlert(): Promise<string> {
    let alert;
    const hasVictims = async () => {
      await memcached.fill(`${MARK.key}:new:`, 400, 16_000);
      alert = (await admin.get('/alerts')).alerts.find(({ rule, state }) => rule === 'evictions' && state === 'firing');
      return JSON.stringify(alert?.diagnosis?.victims ?? []);
    };
    await expect.poll(hasVictims, { intervals: [200] }).toContain(MARK.key);
    return alert.id;
  }

  async function settle() {
    const nodes: Record<string, string> = {};
    for (const id of [MEMCACHED, REDIS, OTHER]) nodes[id] = (await admin.polled(id)).nodes[0].id;
    const alert = await provokeAlert();
    await admin.job(`/clusters/${REDIS}/captures`, { seconds: 0.1 });
    return { nodes, alert, scan: (await admin.job(`/clusters/${MEMCACHED}/scans`)).id as string };
  }

  const named = await settle();
  const inRedis = (path: string, body: object) => admin.job(`/clusters/${REDIS}/${path}`, { confirm: REDIS, ...body });
  const exported = await fetch(`${product.url}/api/v1/clusters/${REDIS}/export`, { headers: headersOf('admin') });
  const world = {
    ...named,
    product,
    admin,
    memcached,
    redis,
    webhook,
    provokeAlert,
    exported: await exported.text(),
    flush: (await inRedis('flush', { db: 9 })).id as string,
    deletion: (await inRedis('deletions', { match: { prefix: `${MARK.key}:none:` } })).id as string,

    /** By a reload, so that the jobs which only a writable Cachescope can start are still there. */
    async switchTo(mode: Mode) {
      writeFileSync(join(dirname(product.dataDir), 'cachescope.yaml'), JSON.stringify(settingsFor(mode)));
      product.signal('SIGHUP');
      const flags = async () => [
        (await admin.get('/session')).readOnly,
        (await admin.get(`/clusters/${REDIS}`)).readOnly,
      ];
      await expect.poll(flags, PROMPTLY).toEqual([mode === 'read-only', mode !== 'writable']);
      Object.assign(world, await settle());
    },
  };
  return world;
}

export type World = Awaited<ReturnType<typeof startWorld>>;
