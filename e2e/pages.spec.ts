import AxeBuilder from '@axe-core/playwright';
import { logIn } from './support/actions';
import { apiOf } from './support/api';
import { pagesOnDisk } from './support/app-on-disk';
import { expect, test } from './support/test';

const [WIDE, PHONE] = [
  { width: 1440, height: 900 },
  { width: 390, height: 844 },
];
const PASSWORD = 'a password for the pages';
const TOKEN = 'a-token-for-setting-the-scene';
const C = '/clusters/[cluster]';

interface View {
  page: string;
  query?: string;
  /** Default: the memcached cluster. */
  cluster?: string;
  /** Text that only its data brings, so that no skeleton passes for the page. */
  shows: string | RegExp;
  /** The buttons whose dialogs are checked too. */
  opens?: (string | RegExp)[];
}

const views: View[] = [
  { page: '/', shows: 'jobs', opens: [/^Jump to/] },
  { page: '/alerts', shows: 'Rule: evictions' },
  { page: '/alerts/[id]', shows: 'A sample of' },
  { page: '/audit', shows: 'scene' },
  { page: '/settings', shows: 'evictions', opens: ['Add a cluster', 'Add a rule', 'Add a channel'] },
  { page: C, shows: 'Hit ratio', opens: [/^Flush/] },
  { page: `${C}/nodes/[node]`, shows: 'Hit ratio' },
  { page: `${C}/memory`, shows: /pages/ },
  { page: `${C}/memory`, cluster: 'jobs', shows: 'noeviction' },
  { page: `${C}/connections`, shows: '127.0.0.1' },
  { page: `${C}/stats`, shows: 'curr_items' },
  { page: `${C}/keys`, cluster: 'jobs', shows: 'user:1', opens: [/^New key/, /^Import/] },
  { page: `${C}/keys`, cluster: 'jobs', query: '?name=user:1', shows: 'Lisbon' },
  { page: `${C}/keys`, query: '?view=namespaces', shows: 'render:' },
  { page: `${C}/traffic`, cluster: 'jobs', shows: 'Hot keys' },
  { page: `${C}/advice`, shows: /evict/i },
  { page: `${C}/tools`, shows: 'Console' },
];

async function seriousFaults(page, within: string, rules?: string[]): Promise<string[]> {
  // A colour that is still fading in has the wrong contrast.
  await page.waitForFunction(() =>
    document
      .getAnimations()
      .every((animation) => !(animation instanceof CSSTransition) || animation.playState !== 'running'),
  );
  // The legacy mode spares a second tab for each run, and differs only for frames, which no page has.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
  const { violations } = await (rules ? axe.withRules(rules) : axe).include(within).analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map(({ html, any }) => `${id}: ${html.slice(0, 200)} ${any[0]?.message ?? ''}`),
    );
}

/** Only colours differ between the schemes, so the dark one is checked for contrast alone. */
async function faultsOf(page, within = 'html'): Promise<string[]> {
  const switchTo = async (colorScheme: string) => {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', colorScheme);
  };
  const faults = await seriousFaults(page, within);
  await switchTo('dark');
  faults.push(...(await seriousFaults(page, within, ['color-contrast'])).map((fault) => `dark: ${fault}`));

  await page.setViewportSize(PHONE);
  const overflow = () => page.locator(within).evaluate((box) => box.scrollWidth - box.clientWidth);
  await expect.soft.poll(overflow, `sideways scroll of ${page.url()} on a phone`).toBeLessThanOrEqual(0);
  await page.setViewportSize(WIDE);
  await switchTo('light');
  return faults;
}

test('every page and the main dialogs pass axe in light and dark, and fit a phone', async ({
  page,
  startMemcached,
  startRedis,
  startProduct,
  allowConsoleError,
}) => {
  test.setTimeout(600_000);
  expect(new Set(['/login', ...views.map((view) => view.page)])).toEqual(new Set(pagesOnDisk()));

  const [memcached, redis] = await Promise.all([startMemcached(['-m', '8', '-t', '1']), startRedis()]);
  await redis.client.set('user:1', JSON.stringify({ city: 'Lisbon', orders: [7, 12], active: true }));
  const product = await startProduct({
    settings: {
      poll: '1s',
      alerts: { rules: [{ id: 'evictions', metric: 'evictionsPerSec', above: 1, for: '0s', resolveAfter: '1h' }] },
      auth: { adminPassword: PASSWORD, tokens: [{ name: 'scene', role: 'admin', token: TOKEN }] },
    },
  });
  const check = async (name: string, within?: string) => expect.soft(await faultsOf(page, within), name).toEqual([]);
  await page.goto(`${product.url}/login`);
  await page.getByLabel('Name').fill('admin');
  await page.getByLabel(/^Password/).fill(PASSWORD);
  await check('/login');
  await logIn(page, 'admin', PASSWORD);
  await page.waitForURL(`${product.url}/`);
  await expect(page.getByRole('button', { name: 'Test connection' })).toBeVisible();
  await check('the welcome');

  const api = apiOf(product, { authorization: `Bearer ${TOKEN}` });
  await api.send('POST', '/settings/clusters', { id: 'web', engine: 'memcached', address: memcached.address });
  await api.send('POST', '/settings/clusters', { id: 'jobs', engine: 'redis', address: redis.address });
  const [node] = (await api.polled('web')).nodes;

  let alert;
  let batch = 0;
  const victims = async () => {
    await memcached.fill(`render:${batch++}x`, 100, 30_000);
    alert = (await api.get('/alerts')).alerts.find(({ rule }) => rule === 'evictions');
    return alert?.diagnosis?.victims.length ?? 0;
  };
  await expect.poll(victims, { intervals: [200] }).toBeGreaterThan(0);
  await api.send('POST', `/alerts/${alert.id}/acknowledgement`);
  const reading = setInterval(() => redis.client.get('user:1'), 20);
  await api.job('/clusters/jobs/captures', { seconds: 0.5 }).finally(() => clearInterval(reading));

  for (const { page: pattern, query = '', cluster = 'web', shows, opens = [] } of views) {
    const path = pattern.replace('[cluster]', cluster).replace('[node]', node.id).replace('[id]', alert.id) + query;
    await page.goto(product.url + path);
    await expect(page.locator('main, [role=dialog]').getByText(shows).filter({ visible: true }).first()).toBeVisible();
    await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0);
    await check(path);
    for (const name of opens) {
      await page.getByRole('button', { name }).first().click();
      await expect(page.getByRole('dialog')).toHaveCSS('opacity', '1');
      await check(`${path}: ${name}`, '[role=dialog]');
      await page.keyboard.press('Escape');
      await expect(page.getByRole('dialog')).toBeHidden();
    }
  }

  allowConsoleError(/status of 404/);
  await page.goto(`${product.url}/nowhere`);
  await check('/nowhere');
});
