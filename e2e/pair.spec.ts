import { setTimeout as sleep } from 'node:timers/promises';
import { expectsAlertmanager, startAlertmanager } from '@/lib/alerts/testing/real-alertmanager';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

test('a pair raises one alert in Alertmanager, which outlasts either of them and ends with the evictions', async ({
  startMemcached,
  startProduct,
  cleanUps,
}) => {
  test.skip(!expectsAlertmanager, 'This system has no package of Alertmanager.');
  test.slow();
  const alertmanager = await startAlertmanager();
  cleanUps.push(alertmanager.stop);
  const cache = await startMemcached(['-m', '8', '-t', '1']);
  const rule = { id: 'evictions', metric: 'evictionsPerSec', above: 1, for: '500ms', resolveAfter: '3s' };
  const start = async () => {
    const product = await startProduct({
      args: [`${cache.url}#web`, '--poll', '250ms'],
      settings: { alerts: { channels: [{ id: 'am', type: 'alertmanager', url: alertmanager.url }] } },
    });
    const api = apiOf(product);
    expect((await api.send('PUT', '/settings/rules/evictions', rule)).status).toBe(200);
    const delivered = async () =>
      (await api.get('/deliveries')).deliveries
        .filter(({ outcome }) => outcome === 'delivered')
        .map(({ kind }) => kind);
    return { ...product, api, delivered };
  };
  const [one, two] = await Promise.all([start(), start()]);
  const soon = { intervals: [100], timeout: 25_000 };

  let writing = true;
  const writer = (async () => {
    for (let batch = 0; writing && batch < 1000; batch++) {
      await cache.fill(`render:${batch}x`, 1000, 1000);
      await sleep(100);
    }
  })();
  try {
    for (const { delivered } of [one, two]) await expect.poll(delivered, soon).toContain('fired');
    const labels = { alertname: 'evictions', cluster: 'web', instance: cache.address, severity: 'warning' };
    expect(await alertmanager.active()).toMatchObject([{ labels }]);

    // One of them resolves while the node still evicts; the other's next reminder brings the alert back.
    await one.api.send('PUT', '/settings/rules/evictions', { ...rule, above: 1e9, resolveAfter: '0s' });
    await expect.poll(one.delivered, soon).toContain('resolved');
    const fromTwo = [{ labels, generatorURL: expect.stringContaining(`${two.url}/`) }];
    await expect.poll(alertmanager.active, soon).toMatchObject(fromTwo);

    await one.api.send('PUT', '/settings/rules/evictions', rule);
    await expect.poll(async () => (await one.delivered()).filter((kind) => kind === 'fired'), soon).toHaveLength(2);
    one.signal('SIGKILL');
    await one.exited();
    expect(await alertmanager.active()).toMatchObject([{ labels }]);
    await sleep(1000);
    expect(await alertmanager.active()).toMatchObject([{ labels }]);
  } finally {
    writing = false;
    await writer;
  }
  await expect.poll(alertmanager.active, soon).toEqual([]);
});
