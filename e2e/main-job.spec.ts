import { expect, test } from './support/test';

test('watch, find, delete, flush, and see an eviction alert fire and resolve', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const [first, second] = [await startMemcached(['-m', '8', '-t', '1']), await startMemcached()];
  await first.fill('page:', 300);
  await second.set('user:42:profile', '{"plan":"<b>gold</b>"}');
  const product = await startProduct({
    settings: {
      poll: '500ms',
      clusters: [{ id: 'web', engine: 'memcached', servers: [first.address, second.address] }],
      alerts: { rules: [{ id: 'evictions', metric: 'evictionsPerSec', above: 1, for: '1s' }] },
    },
  });
  await page.goto(`${product.url}/clusters/web`);

  await test.step('the hit ratio follows the traffic', async () => {
    const hitRatio = page.getByRole('group', { name: 'Hit ratio' }).getByRole('status');
    const ratioWhileReading = (key: string) => async () => {
      await first.read(key, 20);
      return hitRatio.textContent();
    };
    await expect.poll(ratioWhileReading('page:1'), { intervals: [100] }).toBe('100%');
    await expect.poll(ratioWhileReading('absent'), { intervals: [100] }).toBe('0%');
  });

  await test.step('a key is found, read and deleted', async () => {
    await page.getByRole('link', { name: 'Keys', exact: true }).click();
    await page.getByLabel('Search keys').fill('user:42');
    await page.getByRole('table', { name: 'Keys' }).getByText('user:42:profile').click();
    const drawer = page.getByRole('dialog');
    await expect(drawer.getByRole('region', { name: 'Value' })).toContainText('<b>gold</b>');
    await drawer.getByRole('button', { name: 'Delete…' }).click();
    await drawer.getByRole('button', { name: 'Delete key' }).click();
    await expect(page.getByText('Deleted from 1 node')).toBeVisible();
    expect(await second.get('user:42:profile')).toBeNull();
    expect(await first.get('page:1')).not.toBeNull();
  });

  await test.step('a flush needs the id typed, and reports each node', async () => {
    await page.getByRole('button', { name: 'Flush…' }).click();
    const dialog = page.getByRole('dialog', { name: 'Flush web' });
    await expect(dialog.getByRole('button', { name: 'Flush cluster' })).toBeDisabled();
    await dialog.getByLabel('to confirm').fill('web');
    await dialog.getByRole('button', { name: 'Flush cluster' }).click();
    await expect(dialog).toContainText('Flushed 2 of 2 nodes');
    await expect(dialog.getByRole('list', { name: 'Result for each node' }).getByRole('listitem')).toHaveCount(2);
    expect(await first.get('page:1')).toBeNull();
    await page.keyboard.press('Escape');
  });

  await test.step('evictions fire an alert, which resolves when they end', async () => {
    let batch = 0;
    const badge = page.getByRole('img', { name: '1 firing' });
    await expect
      .poll(
        async () => {
          await first.fill(`render:${batch++}:`, 1500, 1000);
          return badge.isVisible();
        },
        { intervals: [100] },
      )
      .toBe(true);
    await expect(page.getByText('Resolved: evictions on web')).toBeVisible();
    await expect(badge).toBeHidden();
    await page.goto(`${product.url}/alerts`);
    await expect(
      page
        .getByRole('listitem')
        .filter({ hasText: `${first.address} evicts` })
        .first(),
    ).toContainText('Resolved');
  });
});
