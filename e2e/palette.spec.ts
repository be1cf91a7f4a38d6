import { expect, test } from './support/test';

const clusterOf = (id, cache) => ({ id, engine: 'memcached', servers: [cache.address] });

test('the keyboard alone reaches a cluster, a tab, a node and a key', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const [web, blog] = [await startMemcached(), await startMemcached()];
  await web.set('user:42&#<b>', 'Ada Lovelace');
  await blog.fill('post:', 3);
  const product = await startProduct({ settings: { clusters: [clusterOf('web', web), clusterOf('blog', blog)] } });
  await page.goto(product.url);
  await expect(page.getByText('Everything is healthy')).toBeVisible();
  const palette = page.getByRole('dialog', { name: 'Jump to' });
  const jump = async (text, option, ...keys) => {
    await page.keyboard.press('ControlOrMeta+k');
    await expect(palette.getByRole('combobox')).toBeFocused();
    await page.keyboard.type(text);
    const selected = palette.getByRole('option', { selected: true });
    await expect(selected).toBeVisible();
    for (const key of keys) await page.keyboard.press(key);
    await expect(selected).toContainText(option);
    await expect(palette.getByRole('combobox')).toHaveAttribute(
      'aria-activedescendant',
      await selected.getAttribute('id'),
    );
    await page.keyboard.press('Enter');
    await expect(palette).toBeHidden();
  };

  await jump('', 'Alerts', 'ArrowDown');
  await expect(page).toHaveURL(/\/alerts$/);
  await jump('blo', 'blog');
  await expect(page).toHaveURL(/\/clusters\/blog$/);
  await jump('conn', 'Connections in blog');
  await expect(page).toHaveURL(/\/clusters\/blog\/connections$/);
  await jump('post:', 'Search for post: in blog', 'ArrowDown');
  await expect(page.getByRole('table', { name: 'Keys' })).toContainText('post:2');
  await page.getByLabel('Search keys').focus();
  await jump(web.address, `${web.address} in web`);
  await expect(page).toHaveURL(/\/clusters\/web\/nodes\//);
  await jump('user:42&#<b>', 'Look up user:42&#<b> in web');
  await expect(page.getByRole('region', { name: 'Value' })).toContainText('Ada Lovelace');
});

test('on a phone, a viewer is offered no keys, no settings and no other cluster', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const cache = await startMemcached();
  const token = 'a-token-of-a-viewer-of-web';
  const auth = { tokens: [{ name: 'guest', token, role: 'viewer', clusters: ['web'] }] };
  const product = await startProduct({
    settings: { auth, clusters: ['web', 'blog'].map((id) => clusterOf(id, cache)) },
  });
  await page.setExtraHTTPHeaders({ authorization: `Bearer ${token}` });
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto(product.url);
  await expect(page.getByText('Everything is healthy')).toBeVisible();

  await page.getByRole('button', { name: 'Jump to' }).click();
  const palette = page.getByRole('dialog', { name: 'Jump to' });
  await expect(palette.getByRole('option')).toHaveText([/Fleet/, /Alerts/, /web/]);
  await palette.getByRole('combobox').fill('user:42');
  await expect(palette).toContainText('Nothing that you may open matches');
  await palette.getByRole('combobox').fill('web');
  await palette.getByRole('option', { name: 'Memory in web' }).click();
  await expect(page).toHaveURL(/\/clusters\/web\/memory$/);
});

test('the side bar brings the last of 50 clusters into view when it fails', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const [well, failing] = [await startMemcached(), await startMemcached()];
  const clusters = Array.from({ length: 50 }, (_, at) => clusterOf(`pool-${at}`, at < 49 ? well : failing));
  await page.goto((await startProduct({ settings: { poll: '1s', clusters } })).url);
  const last = page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: 'pool-49' });
  await expect(page.getByText('Everything is healthy')).toBeVisible();
  await expect(last).not.toBeInViewport();
  await failing.stop();
  await expect(last).toBeInViewport();
});
