import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import pino from 'pino';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadSettings } from '@/lib/config/load-settings';
import { bulkWork, memcached, redis } from '@/lib/keyspace/bulk/testing/bulk-work';
import { AuditQuery } from '@/lib/model/audit';
import { startRuntime } from '@/lib/runtime';
import { onLoopback } from '@/lib/servers/testing/loopback';
import { dataFolder } from '@/lib/store/testing/stores';
import { pinned, pinnedPath, releases } from './testing/pinned';

const ADMIN = { name: 'admin', role: 'admin', clusters: null };

describe.each(releases)('of release %s', (release) => {
  const answers = pinned(release, 'answers');

  test('the data folder opens whole, and what waited in its outbox is delivered', async () => {
    const received = [];
    const receiver = createServer(async (request, response) => {
      received.push(await text(request));
      response.end();
    });
    onTestFinished((await onLoopback(receiver)).stop);
    const ports = {
      memcached: (await memcached()).port,
      redis: (await redis()).port,
      receiver: receiver.address().port,
    };
    // Whoever has the recorded ports today must not be called.
    const moved = (json) =>
      json.replace(/(?<=127\.0\.0\.1:|"port": ?)\d+/g, (port) => {
        return ports[Object.keys(ports).find((name) => answers.ports[name] === Number(port))];
      });
    const dataDir = dataFolder();
    cpSync(pinnedPath(release, 'data-folder'), dataDir, { recursive: true });
    for (const file of ['clusters.json', 'channels.json'].map((name) => join(dataDir, name))) {
      writeFileSync(file, moved(readFileSync(file, 'utf8')));
    }
    // On today's date, retention would rightly remove what the folder holds.
    vi.useFakeTimers({ toFake: ['Date'], now: answers.time + 5000, shouldAdvanceTime: true });
    onTestFinished(() => void vi.useRealTimers());
    const errors = [];
    const log = pino({ level: 'error' }, { write: (line) => errors.push(line) });
    const runtime = startRuntime(loadSettings({ dataDir, poll: '1s' }, {}, {}), log);
    onTestFinished(runtime.stop);

    const { clusters, channels } = JSON.parse(moved(JSON.stringify(answers)));
    const waiting = (entry) => ({ ...entry, waiting: runtime.outbox.waiting(entry.id) });
    expect(runtime.savedClusters.entries()).toMatchObject(clusters);
    expect(runtime.savedChannels.entries().map(waiting)).toMatchObject(channels);
    expect(runtime.rules.entries().filter(({ origin }) => origin === 'saved')).toMatchObject(answers.rules);
    expect(runtime.alerts.list()).toMatchObject(answers.alerts);
    expect((await runtime.audit.page(ADMIN, AuditQuery.parse({}))).entries).toMatchObject(answers.audit);
    for (const { range, reply } of answers.histories) {
      expect({ ...runtime.marks.read(range), ...(await runtime.history.read(range)) }).toMatchObject(reply);
    }

    const diagnosed = answers.alerts.find(({ diagnosis }) => diagnosis);
    await expect.poll(() => received.join()).toContain(diagnosed.id);
    await expect.poll(() => runtime.sample().clusters.filter(({ nodes }) => nodes[0]?.metrics)).toHaveLength(2);
    for (const { range, reply } of answers.histories) {
      expect((await runtime.history.read(range)).points).toMatchObject(reply.points);
    }
    for (const cluster of runtime.fleet.clusters.filter(({ nodes }) => nodes[0]?.current)) {
      await expect.poll(() => runtime.censuses.history(cluster, {}).unaccounted).not.toEqual([]);
    }
    expect([runtime.sample().storageProblem, errors]).toEqual([null, []]);
  });

  /** Imports the file into the server, with as long left to each key as it had when the release was pinned. */
  async function importInto(engine, server) {
    const lines = readFileSync(pinnedPath(release, `${engine}-keys.jsonl`), 'utf8');
    const file = lines.replace(/(?<="expiresAt":)\d+/g, (time) => Number(time) - answers.time + Date.now());
    const { keys } = JSON.parse(file.trim().split('\n').at(-1));
    expect(await (await bulkWork(engine, [server])).import(file)).toMatchObject({
      state: 'done',
      result: { written: keys, expired: 0, bad: 0, incomplete: null },
    });
  }

  test('the export of memcached imports whole', async () => {
    const server = await memcached();
    await importInto('memcached', server);
    const meta = (key, flags) => server.command(`mg ${key.toString('base64')} b ${flags}`);
    const [, flags, ttl] = /f(\d+) t(\d+)/.exec(await meta(Buffer.from('pin:flags'), 'f t'));
    expect(flags).toBe('4294967295');
    expect(Number(ttl) / 86_400).toBeCloseTo(1);
    const contents = (file) =>
      file
        .trim()
        .split('\n')
        .slice(1, -1)
        .map((line) => JSON.parse(line))
        .map(({ name, id, flags, text, base64 }) => JSON.stringify([name, id, flags, text, base64]))
        .sort();
    expect(contents(await (await bulkWork('memcached', [server])).export())).toEqual(
      contents(readFileSync(pinnedPath(release, 'memcached-keys.jsonl'), 'utf8')),
    );
  });

  test('the export of Redis imports whole', async () => {
    const server = await redis();
    await importInto('redis', server);
    const { client } = server;
    expect(await client.get('pin:text')).toBe('привет');
    expect((await client.ttl('pin:text')) / 86_400).toBeCloseTo(1);
    expect(await client.getBuffer(Buffer.from('pin:\x92', 'latin1'))).toEqual(Buffer.from([0, 255, 13, 10, 128]));
    expect(await client.hgetall('pin:hash')).toEqual({ field: 'value' });
    expect(await client.lrange('pin:list', 0, -1)).toEqual(['b', 'a', 'b']);
    expect(await client.smembers('pin:set')).toEqual(['1', '2']);
    expect(await client.zscore('pin:zset', 'a')).toBe('0.5');
    expect(await client.xrange('pin:stream', '-', '+')).toEqual([['5-1', ['field', 'value']]]);
  });
});
