// Writes a release's fixtures. See ../fixtures/README.md.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { commandLines, settingsSchemaOf, variablesOf } from './surface';

const released = createRequire(resolve('package.json'));
const out = join(__dirname, '../fixtures', released('./package.json').version);
const save = (name, value) =>
  writeFileSync(join(out, name), typeof value === 'string' ? value : `${JSON.stringify(value, null, 1)}\n`);

function pinSurface() {
  released('commander').Command.prototype.parseAsync = function () {
    save('command.json', commandLines(this));
    return new Promise(() => {});
  };
  released('./lib/cli/main.ts');
  const readers = ['config/load-settings', 'cli/log', 'tracing/destination'].map((file) =>
    released(`./lib/${file}.ts`),
  );
  save('variables.json', variablesOf(Object.assign({}, ...readers)));
  save('settings.json', settingsSchemaOf(released('./lib/config/settings.ts').Settings));
  save('migrations.json', released('./lib/store/migrations/index.ts').migrations);
}

async function until(check) {
  for (let tries = 0; tries < 150; tries++) {
    if (await check()) return;
    await pause(200);
  }
  throw new Error(`Never true: ${check}`);
}

async function pinExports(api, memcached, redis) {
  const bytes = Buffer.from([0, 255, 13, 10, 128]);
  await memcached.command('set pin:flags 4294967295 86400 9\r\na\r\nEND\r\nb');
  await memcached.command(`ms ${Buffer.from('pin:\x92 x', 'latin1').toString('base64')} 1 b\r\nz`);
  await memcached.setMany(Object.entries({ 'pin:привет': bytes, 'pin:empty': '' }));
  await redis.client.set('pin:text', 'привет', 'EX', 86_400);
  await redis.client.set(Buffer.from('pin:\x92', 'latin1'), bytes);
  await redis.client.hset('pin:hash', 'field', 'value');
  await redis.client.rpush('pin:list', 'b', 'a', 'b');
  await redis.client.sadd('pin:set', 1, 2);
  await redis.client.zadd('pin:zset', 0.5, 'a');
  await redis.client.xadd('pin:stream', '5-1', 'field', 'value');
  save('memcached-keys.jsonl', await api('/clusters/web/export?prefix=pin:'));
  save('redis-keys.jsonl', await api('/clusters/sessions/export?prefix=pin:'));
}

async function pinUse(api, memcached, redis, receiverPort) {
  const from = Date.now();
  await api('/settings/clusters', { id: 'web', address: `memcached://127.0.0.1:${memcached.port}` });
  await api('/settings/clusters', { id: 'sessions', address: `redis://127.0.0.1:${redis.port}` });
  const url = `http://127.0.0.1:${receiverPort}/hook`;
  await api('/settings/channels', { id: 'hook', type: 'webhook', url, secret: 'a-made-up-signing-secret' });
  const rule = { above: 0, for: '1s', resolveAfter: '1s', clusters: ['web'] };
  await api('/settings/rules', { ...rule, id: 'any-eviction', metric: 'evictionsPerSec' });
  await api('/settings/rules', { ...rule, id: 'any-item', metric: 'items', severity: 'info' });
  await until(async () => (await api('/clusters')).clusters.every(({ nodes }) => nodes[0]?.metrics));
  await pinExports(api, memcached, redis);
  await api('/clusters/sessions/flush', { confirm: 'sessions' });

  const alertOf = async (id) => (await api('/alerts')).alerts.find(({ rule }) => rule === id);
  let written = 0;
  await until(async () => {
    await memcached.setMany(Array.from({ length: 500 }, () => [`page:${written++}`, 'x'.repeat(4000)]));
    return (await alertOf('any-eviction'))?.diagnosis;
  });
  await until(async () => (await alertOf('any-eviction')).state === 'resolved');
  await api(`/alerts/${(await alertOf('any-item')).id}/acknowledgement`, {});

  const to = Date.now();
  // The samples of the range are all stored once a later one is.
  await until(async () => (await api(`/clusters/web/history?from=${to + 1}`)).points.length > 0);
  const histories = [];
  for (const { id: cluster, nodes } of (await api('/clusters')).clusters) {
    for (const range of [
      { from, to },
      { from, to, node: nodes[0].id },
    ]) {
      const reply = await api(`/clusters/${cluster}/history?${new URLSearchParams(range)}`);
      histories.push({ range: { cluster, ...range }, reply });
    }
  }
  save('answers.json', {
    time: Date.now(),
    ports: { memcached: memcached.port, redis: redis.port, receiver: receiverPort },
    histories,
    alerts: (await api('/alerts')).alerts,
    audit: (await api('/audit')).entries,
    clusters: (await api('/settings/clusters')).clusters,
    rules: (await api('/settings/rules')).rules.filter(({ origin }) => origin === 'saved'),
    channels: (await api('/settings/channels')).channels,
  });
}

async function main() {
  mkdirSync(out);
  pinSurface();
  const { freePort, startMemcached, startRedis } = released('./lib/servers/local-server.ts');
  const { withMemcachedClient, withRedisClient } = released('./e2e/support/caches.ts');
  const memcached = await startMemcached(['-m', '4']).then(withMemcachedClient);
  const redis = await startRedis().then(withRedisClient);
  // It refuses every notice, which keeps them in the outbox.
  const receiver = createServer((_, response) => response.writeHead(503).end()).listen(0, '127.0.0.1');
  const [port, folder] = [await freePort(), join(redis.dir, 'data')];
  const flags = ['--port', String(port), '--data-dir', folder, '--poll', '1s'];
  const product = spawn(process.execPath, ['bin/cachescope.js', ...flags], { stdio: 'inherit' });
  const exited = once(product, 'exit');
  async function api(path, body = undefined) {
    const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}/api/v1${path}`, body && post);
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return path.includes('/export') ? response.text() : response.json();
  }
  try {
    await until(() => api('/health').catch(() => false));
    save('openapi.json', await api('/openapi.json'));
    await pinUse(api, memcached, redis, receiver.address().port);
    product.kill();
    await exited;
    cpSync(folder, join(out, 'data-folder'), { recursive: true, filter: (file) => !/(lock|-wal|-shm)$/.test(file) });
  } finally {
    product.kill();
    receiver.close();
    await Promise.all([memcached.stop(), redis.stop()]);
  }
}

main().then(() => process.exit());
