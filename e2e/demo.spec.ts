import { once } from 'node:events';
import { connect } from 'node:net';
import { ClustersReply } from '@/lib/model/cluster';
import { expect, test } from './support/test';

async function clustersOf(url: string) {
  const reply = await fetch(`${url}/api/v1/clusters`);
  return ClustersReply.parse(await reply.json()).clusters;
}

test('the demo serves three clusters with traffic, and one of them raises an alert', async ({ page, startProduct }) => {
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
    ]);

  await page.goto(url);
  for (const id of ['web', 'fragments', 'sessions']) {
    await expect(page.getByRole('main').getByText(id, { exact: true }).first()).toBeVisible();
  }

  await expect
    .poll(async () => (await (await fetch(`${url}/api/v1/alerts`)).json()).alerts, { timeout: 60_000 })
    .toContainEqual(expect.objectContaining({ rule: 'evictions', cluster: 'fragments', state: 'firing' }));
});

test('Ctrl-C leaves none of the servers of the demo running', async ({ startProduct }) => {
  const demo = await startProduct({ args: ['demo'] });
  const addresses = (await clustersOf(demo.url)).flatMap(({ nodes }) => nodes.map(({ address }) => address));
  expect(addresses).toHaveLength(5);

  demo.signal('SIGINT');
  await demo.exited();

  for (const address of addresses) {
    const socket = connect(Number(address.split(':')[1]), '127.0.0.1');
    await expect(once(socket, 'connect'), address).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  }
});
