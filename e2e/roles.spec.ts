import { urlOf } from './support/route-call';
import { pageTable } from './support/route-table';
import { headersOf, MARK, startWorld } from './support/route-world';
import { expect, test } from './support/test';

const explanations = {
  '/audit': 'needs the admin role',
  '/settings': 'needs the admin role',
  '/clusters/[cluster]/keys': 'needs the inspector role',
  '/clusters/[cluster]/traffic': 'needs the inspector role',
};

// A refused request shows as an error in the browser's console, which fails any test.
test('every page loads for a viewer or says why not, and asks for nothing that is refused', async ({
  page,
  startMemcached,
  startRedis,
  startProduct,
  cleanUps,
}) => {
  const world = await startWorld({ startMemcached, startRedis, startProduct, cleanUps });
  await page.setExtraHTTPHeaders(headersOf('viewer'));
  for (const path of pageTable.filter((path) => path !== '/login')) {
    await page.goto(urlOf(world, path, { id: world.alert }));
    await expect(page.getByText('viewer · viewer')).toBeVisible();
    await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0);
    const main = page.getByRole('main');
    if (explanations[path]) await expect(main, path).toContainText(explanations[path]);
    await expect(main, path).not.toContainText(new RegExp(`Could not load|${MARK.key}`));
  }
  await expect(page.getByRole('button', { name: 'Flush' })).toHaveAccessibleDescription(/needs the operator role/);
});
