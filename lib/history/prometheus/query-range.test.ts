import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { HistorySettings, PrometheusSettings } from '@/lib/config/history-settings';
import { masked } from '@/lib/config/masked';
import { freePort } from '@/lib/servers/local-server';
import { onLoopback } from '@/lib/servers/testing/loopback';
import { ChosenHistory } from '../chosen-history';
import { START } from '../testing/contract';
import { HOUR } from '../tiers';
import { PrometheusHistory } from './prometheus-history';

const EMPTY = { status: 'success', data: { resultType: 'matrix', result: [] } };
const range = { cluster: 'web', from: START, to: START + HOUR };

/** Stands in for a gateway, or for a Prometheus that is failing. Without a status it never answers. */
async function scripted(status?: number, body: unknown = EMPTY) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    if (status) response.writeHead(status, { location: '/elsewhere' }).end(JSON.stringify(body));
  });
  const { url, stop } = await onLoopback(server);
  onTestFinished(stop);
  return { url, requests };
}
const open = (settings: object) => new PrometheusHistory(PrometheusSettings.parse(settings));

test('fifty viewers make one request, with the token, the tenant and the path', async () => {
  const { url, requests } = await scripted(200);
  const history = open({ url: `${url}/prometheus/`, token: 'sesame', tenant: 'ops' });
  await Promise.all(
    Array.from({ length: 50 }, (_, at) => history.read({ ...range, from: START + at, to: range.to + at })),
  );
  expect(requests.map(({ headers }) => headers)).toMatchObject([
    { authorization: 'Bearer sesame', 'x-scope-orgid': 'ops' },
  ]);
  expect(requests[0].url).toMatch(/^\/prometheus\/api\/v1\/query_range\?/);
});

test('a login in the URL is sent, and is not quoted back', async () => {
  const basic = btoa('ops:p@ss');
  const { url, requests } = await scripted(400, { error: `${basic} p@ss` });
  await expect(open({ url: url.replace('//', '//ops:p%40ss@') }).read(range)).rejects.toThrow(
    /It said: \*\*\* \*\*\*$/,
  );
  expect(requests[0].headers.authorization).toBe(`Basic ${basic}`);
});

test.each([
  [401, { error: 'sesame' }, /401 Unauthorized. Check the token/],
  [302, '', /Redirects are not followed/],
  [404, '', /should end before \/api\/v1/],
  [422, { error: 'too many samples for sesame' }, /422 .* too many samples for \*\*\*$/],
  [503, 'starting', /503 Service Unavailable.$/],
  [200, '<html>', /did not answer as Prometheus does/],
  [200, { ...EMPTY, warnings: ['a store is down'] }, /only part of the figures. It said: a store is down/],
  [200, 'x'.repeat(17 * 2 ** 20), /more than 16 MB/],
])('refusal %#, status %i, names its cause', async (status, body, message) => {
  const { url, requests } = await scripted(status, body);
  await expect(open({ url, token: 'sesame' }).read(range)).rejects.toThrow(message);
  expect(requests).toHaveLength(1);
});

test('silence ends at the deadline, queued reads too, and a long queue is refused', async () => {
  const history = open({ url: (await scripted()).url, timeout: '100ms' });
  const reads = Array.from({ length: 201 }, (_, at) =>
    history.read({ ...range, node: `${at}` }).catch(({ code }) => code),
  );
  expect(await Promise.all(reads)).toEqual([...Array(200).fill('timeout'), 'busy']);
});

test('reads follow the settings', async () => {
  let settings = {};
  const embedded = { record() {}, read: async () => ({ points: [], stepMs: 1 }) };
  const history = new ChosenHistory(embedded, () => HistorySettings.parse(settings));
  settings = { prometheus: { url: `http://127.0.0.1:${await freePort()}` } };
  await expect(history.read(range)).rejects.toThrow('Prometheus cannot be reached. The connection was refused.');
  settings = { prometheus: { url: (await scripted(200)).url } };
  expect((await history.read(range)).stepMs).toBe(15_000);
  settings = {};
  expect((await history.read(range)).stepMs).toBe(1);
});

test('secrets are masked, and settings that cannot work are refused', () => {
  const url = 'http://127.0.0.1:9090';
  expect(JSON.stringify(masked(HistorySettings, { prometheus: { url, token: 'sesame' } }))).not.toMatch(/sesame|9090/);
  for (const bad of [
    { url: '127.0.0.1:9090' },
    { url: 'http://ops:pass@127.0.0.1', token: 'sesame' },
    { url, labels: { cluster: 'web' } },
    { url, labels: { 'a"}': 'b' } },
    { url, tenant: 'a\nb' },
    { url, tenantHeader: 'Host' },
  ]) {
    expect(PrometheusSettings.safeParse(bad).success, JSON.stringify(bad)).toBe(false);
  }
});
