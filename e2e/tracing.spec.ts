import { startReceiver } from '@/lib/alerts/delivery/testing/loopback-receiver';
import { apiOf } from './support/api';
import { test as base, expect } from './support/test';

const MARK = 'planted';
const [TRACE, CALLER] = ['4bf92f3577b34da6a3ce929d0e0e4736', '00f067aa0ba902b7'];
const valuesOf = ({ attributes }) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

const test = base.extend<{ collector: Awaited<ReturnType<typeof startReceiver>> }>({
  collector: async ({ cleanUps }, use) => {
    const collector = await startReceiver();
    cleanUps.push(collector.stop);
    await use(collector);
  },
});

test('requests, polls and jobs are traced, with no key, value, pattern or password', async ({
  collector,
  startRedis,
  startMemcached,
  startProduct,
}) => {
  const [redis, gone] = await Promise.all([startRedis(), startMemcached()]);
  await redis.client.config('SET', 'requirepass', `${MARK}-password`);
  await gone.stop();
  const product = await startProduct({
    args: [`redis://:${MARK}-password@${redis.address}#shop`, `${gone.url}#gone`, '--poll', '200ms'],
    env: {
      OTEL_EXPORTER_OTLP_ENDPOINT: new URL(collector.url).origin,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
      OTEL_EXPORTER_OTLP_HEADERS: `x-api-key=${MARK}-token`,
      OTEL_SERVICE_NAME: 'caches',
      OTEL_RESOURCE_ATTRIBUTES: 'team=storage',
    },
  });
  const api = apiOf(product);
  await api.polled('shop');
  const key = `/clusters/shop/key?name=${MARK}:key`;
  expect((await api.send('PUT', key, { text: `${MARK} value` })).status).toBe(200);
  expect(JSON.stringify(await api.get(key))).toContain(`${MARK} value`);
  expect((await api.send('GET', `/clusters/${MARK}%20%2F%C3%A9`)).status).toBe(404);
  expect((await api.send('GET', `/jobs/${MARK}%2541`)).status).toBe(404);
  await api.send('GET', `/clusters/gone/key?name=${MARK}:key`);
  expect((await fetch(`${product.url}/clusters/shop/keys?q=${MARK}`)).status).toBe(200);
  const traced = apiOf(product, { traceparent: `00-${TRACE}-${CALLER}-01`, tracestate: `app=${MARK}` });
  const scan = await traced.job('/clusters/shop/scans', { match: { prefix: MARK } });
  await api.job('/clusters/shop/scans');
  await apiOf(product, { traceparent: `00-${TRACE}-${CALLER}-00` }).get('/session');
  await product.stop();

  expect(collector.requests[0]).toMatchObject({ path: '/v1/traces', headers: { 'x-api-key': `${MARK}-token` } });
  expect(JSON.stringify(collector.bodies()) + product.output()).not.toContain(MARK);
  const batches = collector.bodies().flatMap(({ resourceSpans }) => resourceSpans);
  expect(valuesOf(batches[0].resource)).toMatchObject({ 'service.name': 'caches', team: 'storage' });
  const scopes = batches.flatMap(({ scopeSpans }) => scopeSpans);
  expect([...new Set(scopes.map(({ scope }) => scope.name))]).toEqual(['cachescope']);
  const named = (name: string) => scopes.flatMap(({ spans }) => spans).filter((span) => span.name === name);

  expect(named('PUT /api/v1/clusters/{cluster}/key').map(valuesOf)).toMatchObject([
    { 'http.response.status_code': 200, 'cachescope.cluster': 'shop' },
  ]);
  expect(named('GET /api/v1/session')).toEqual([]);
  const requests = named('POST /api/v1/clusters/{cluster}/scans');
  expect(requests[0]).toMatchObject({ traceId: TRACE, parentSpanId: CALLER });
  const jobs = named('job scan');
  expect(jobs).toMatchObject(requests.map(({ traceId, spanId }) => ({ traceId, parentSpanId: spanId })));
  expect(valuesOf(jobs[0])).toMatchObject({ 'cachescope.job.id': scan.id, 'cachescope.job.state': 'done' });
  const poll = named('poll').at(-1);
  expect(valuesOf(poll)).toMatchObject({ 'cachescope.nodes': 2, 'cachescope.nodes.down': 1 });
  expect(poll.events.map(valuesOf)).toMatchObject([{ 'cachescope.cluster': 'gone', 'error.type': 'refused' }]);
});

test('traces go as protobuf by default, and a collector that fails or hangs holds nothing up', async ({
  collector,
  startProduct,
}) => {
  collector.next = [{ status: 401, body: MARK }];
  collector.usual = 'hang';
  const product = await startProduct({
    env: {
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: collector.url,
      OTEL_BSP_SCHEDULE_DELAY: '20',
      // Far longer than the test waits for a reply or an exit.
      OTEL_EXPORTER_OTLP_TIMEOUT: '600000',
      OTEL_BSP_EXPORT_TIMEOUT: '600000',
    },
  });
  const api = apiOf(product);
  await expect.poll(() => api.get('/health').then(() => collector.requests.length)).toBe(2);
  await api.get('/health');
  expect(await product.stop()).toEqual({ code: 0, signal: null });
  expect(collector.requests[0].headers['content-type']).toBe('application/x-protobuf');
  expect(collector.requests.map(({ text }) => text).join()).toContain('cachescope');
  expect(product.output()).toContain('The collector is not taking traces');
  expect(product.output()).not.toMatch(/url-token|planted/);
});

for (const env of [{ OTEL_SDK_DISABLED: 'true' }, { OTEL_TRACES_SAMPLER: 'always_off' }]) {
  test(`nothing is sent with ${Object.keys(env)}`, async ({ collector, startProduct }) => {
    const product = await startProduct({ env: { OTEL_EXPORTER_OTLP_ENDPOINT: collector.url, ...env } });
    await apiOf(product).get('/health');
    await product.stop();
    expect(collector.requests).toEqual([]);
  });
}
