import { once } from 'node:events';
import { connect } from 'node:net';
import { ClustersReply } from '@/lib/model/cluster';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

async function clustersOf(url: string) {
  const reply = await fetch(`${url}/api/v1/clusters`);
  return ClustersReply.parse(await reply.json()).clusters;
}

test('within a minute the demo shows a diagnosed alert, hot keys and decoded values', async ({
  page,
  startProduct,
}) => {
  const startedAt = Date.now();
  const { url } = await startProduct({ args: ['demo'] });

  await expect
    .poll(async () =>
      (await clustersOf(url)).map(({ id, engine, coverage, totals }) => ({
        id,
        engine,
        nodesUp: coverage.up,
        hitsAndMisses: (totals.hitsPerSec ?? 0) > 0 && (totals.missesPerSec ?? 0) > 0,
        evicts: (totals.evictionsPerSec ?? 0) > 0,
      })),
    )
    .toEqual([
      { id: 'web', engine: 'memcached', nodesUp: 3, hitsAndMisses: true, evicts: false },
      { id: 'fragments', engine: 'memcached', nodesUp: 1, hitsAndMisses: true, evicts: true },
      { id: 'sessions', engine: 'redis', nodesUp: 1, hitsAndMisses: true, evicts: false },
      { id: 'catalog', engine: 'memcached', nodesUp: 1, hitsAndMisses: true, evicts: true },
      { id: 'api', engine: 'redis', nodesUp: 1, hitsAndMisses: true, evicts: true },
    ]);

  await page.goto(url);
  for (const id of ['web', 'fragments', 'sessions']) {
    await expect(page.getByRole('main').getByText(id, { exact: true }).first()).toBeVisible();
  }

  await page.getByRole('region', { name: 'Firing alerts' }).getByRole('link').first().click();
  await expect(page.getByRole('heading', { name: 'evictions on fragments' })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Diagnosis' })).toContainText('Memory is in the wrong slab class');
  await expect(page.getByRole('region', { name: 'Victims' })).toContainText('page:');

  await page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: 'web' }).click();
  await page.getByRole('link', { name: 'Traffic', exact: true }).click();
  const hotKeys = page.getByRole('region', { name: 'Hot keys' });
  await expect(hotKeys).toContainText('config:feature-flags');
  await expect(page.getByRole('region', { name: 'Stampedes' })).toContainText('view:home:bestsellers');
  await expect(page.getByRole('region', { name: 'What if?' })).toContainText(/hit ratio (at|from) (about )?\d+%/);

  await hotKeys.getByRole('link', { name: 'user:profile:200000' }).click();
  await expect(page.getByRole('dialog')).toContainText(/PHP serialize/i);
  await expect(page.getByRole('dialog').getByRole('region', { name: 'Value' })).toContainText('customer200000@');

  // From when it printed its address and by its own clock, so that the machine's speed does not decide.
  const api = apiOf({ url });
  const [{ alerts }, { capture }] = [await api.get('/alerts'), await api.get('/clusters/web/captures/latest')];
  expect(alerts.find(({ rule }) => rule === 'evictions').startedAt - startedAt).toBeLessThan(60_000);
  expect(capture.startedAt + 1000 * capture.result.seconds - startedAt).toBeLessThan(60_000);
});

test('Ctrl-C leaves none of the servers of the demo running', async ({ startProduct }) => {
  const demo = await startProduct({ args: ['demo'] });
  const addresses = (await clustersOf(demo.url)).flatMap(({ nodes }) => nodes.map(({ address }) => address));
  expect(addresses).toHaveLength(7);

  demo.signal('SIGINT');
  await demo.exited();

  for (const address of addresses) {
    const socket = connect(Number(address.split(':')[1]), '127.0.0.1');
    await expect(once(socket, 'connect'), address).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  }
});
