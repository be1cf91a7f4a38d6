import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { programPath } from '@/lib/servers/system-packages.mjs';
import { routesOnDisk } from './support/app-on-disk';
import { checkerOf } from './support/openapi';
import { listen, perform } from './support/route-call';
import { routeTable } from './support/route-table';
import { headersOf, startWorld } from './support/route-world';
import { expect, test } from './support/test';

const manual = readFileSync(join(__dirname, '../docs/api.md'), 'utf8');

test('the OpenAPI document is valid, has every route, and describes every real request and reply', async ({
  startMemcached,
  startRedis,
  startProduct,
  cleanUps,
}) => {
  const world = await startWorld({ startMemcached, startRedis, startProduct, cleanUps });
  const served = await fetch(`${world.product.url}/api/v1/openapi.json`, { headers: headersOf('viewer') });
  const { document, faultsOf, operationOf, replyFaults, requestFaults } = checkerOf(await served.text());
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  const described = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.replace(/{(\w+)}/g, '[$1]')}`),
  );
  expect(described.sort()).toEqual(routesOnDisk().sort());

  const Job = { $ref: '#/components/schemas/Job' };
  const faults: string[] = [];
  const closeStream = await listen(world, 'admin');
  for (const entry of routeTable) {
    const operation = operationOf(entry.method, entry.path);
    for (const who of ['nobody', 'viewer', 'admin'] as const) {
      const sample = await entry.sample(world);
      const { url, status, headers, json, job } = await perform(world, { ...entry, sample: () => sample }, who);
      const found = [
        ...requestFaults(operation, sample.query, sample.body),
        ...replyFaults(operation, status, headers.get('content-type'), json),
        ...(job ? faultsOf(Job, job) : []),
        ...(who === 'admin' && status !== entry.status ? [`gets ${status}`] : []),
      ];
      faults.push(...found.map((fault) => `${who}: ${entry.method} ${url} ${fault}`));
    }
  }
  const eventSchemas = operationOf('GET', '/api/v1/events').responses[200].content['text/event-stream']['x-events'];
  const events = [...(await closeStream()).matchAll(/^event: (\w+)\ndata: (.*)\n\n/gm)];
  expect(events.map(([, name]) => name)).toEqual(expect.arrayContaining(['sample', 'alert', 'job']));
  for (const [, name, data] of events) {
    faults.push(...faultsOf(eventSchemas[name], JSON.parse(data)).map((fault) => `event ${name}: ${fault}`));
  }
  expect.soft(faults).toEqual([]);

  const flush = await world.admin.get(`/jobs/${world.flush}`);
  expect(faultsOf(Job, flush)).toEqual([]);
  for (const wrong of [{ kind: 'scan' }, { state: 'over' }, { id: undefined }, { extra: 1 }]) {
    expect(faultsOf(Job, { ...flush, ...wrong })).not.toEqual([]);
  }

  const rows = [...manual.matchAll(/^\| `([A-Z]+) (\S+)` +\| (\w+)/gm)];
  expect(rows.length).toBeGreaterThan(20);
  for (const [row, method, path, role] of rows) {
    expect(operationOf(method, `/api/v1${path}`)['x-role'], row).toBe(role === 'none' ? 'nobody' : role);
  }
});

test("the manual's deploy script clears a prefix, and fails on a wrong token or a lost node", async ({
  startMemcached,
  startProduct,
}) => {
  const nodes = await Promise.all([startMemcached(), startMemcached()]);
  for (const node of nodes) await Promise.all([node.fill('views:', 30), node.set('session:1', 'kept')]);
  const token = 'a-token-for-the-deploy-script';
  const { url } = await startProduct({
    settings: {
      clusters: [{ id: 'web', engine: 'memcached', servers: nodes.map(({ address }) => address) }],
      auth: { tokens: [{ name: 'deploy', token, role: 'operator', clusters: ['web'] }] },
    },
  });
  const [, script] = /```sh\n(.*?)```/s.exec(manual);
  const deploy = (DEPLOY_TOKEN: string) =>
    new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
      const env = { ...process.env, PATH: programPath(), CACHESCOPE_URL: url, DEPLOY_TOKEN, no_proxy: '127.0.0.1' };
      execFile('sh', ['-c', script], { env }, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      );
    });

  expect(await deploy('wrong')).toMatchObject({ code: 1, stderr: expect.stringContaining('unauthenticated') });
  expect(await deploy(token)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('"state":"done","deleted":60'),
  });
  for (const node of nodes) expect([await node.get('views:0'), await node.get('session:1')]).toEqual([null, 'kept']);

  await nodes[0].fill('views:', 5);
  await nodes[1].stop();
  expect(await deploy(token)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('"state":"failed","deleted":5'),
  });
});
