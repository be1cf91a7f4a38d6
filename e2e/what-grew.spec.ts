import { seeded } from '@/lib/demo/random';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

test('Memory says what grew, and Advice what more memory would bring', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const cache = await startMemcached(['-m', '4', '-t', '1']);
  await cache.fill('item:', 100, 4000);
  const product = await startProduct({
    settings: {
      poll: '250ms',
      census: false,
      clusters: [{ id: 'web', engine: 'memcached', servers: [cache.address] }],
    },
  });
  const api = apiOf(product);
  await api.polled('web');

  await page.goto(`${product.url}/clusters/web/memory`);
  const memory = page.getByRole('region', { name: 'Memory by namespace' });
  const take = memory.getByRole('button', { name: 'Take a census now' });
  await expect(memory).toContainText('The census is off');
  await take.click();
  await expect(memory).toContainText('It takes two to show what grew');
  await cache.fill('preview:', 500, 4000);
  await take.click();
  const changes = memory.getByRole('list', { name: 'Largest changes' });
  await expect(changes).toHaveText(
    /^preview: grew by (about )?(1\.9|2\.1)\d? MB since [\d:]+, and none of it expires\.$/,
  );
  await expect(memory.locator('.recharts-area-area')).not.toHaveCount(0);
  await changes.getByRole('link', { name: 'preview:' }).click();
  await expect(
    page
      .getByRole('table', { name: 'Keys' })
      .getByText(/^preview:\d+$/)
      .first(),
  ).toBeVisible();

  // An application reads three times what fits, evenly, so twice the memory doubles its hit ratio.
  await page.goto('about:blank');
  const random = seeded(1);
  for (let round = 0; round < 11; round++) {
    const keys = [...new Set(Array.from({ length: 550 }, () => `item:${random.below(2760)}`))];
    const reply = await cache.command(`get ${keys.join(' ')}`);
    await cache.setMany(keys.filter((key) => !reply.includes(`VALUE ${key} `)).map((key) => [key, 'x'.repeat(4000)]));
    await api.job('/clusters/web/censuses');
  }
  await page.goto(`${product.url}/clusters/web/advice`);
  const curve = page.getByRole('region', { name: 'How much memory?' });
  await expect(curve).toContainText(/Twice the memory would take the hit ratio from [23]\d\.\d% to about [56]\d\.\d%/);
  await curve.getByLabel('Hit ratio to reach').fill('45');
  await page.reload();
  await expect(curve).toContainText(/About [4-7](\.\d+)? MB/);
  await expect(curve.getByRole('link', { name: 'item:' })).toBeVisible();
});
