import { expect, test } from './support/test';

test('an eviction leads to its page, is acknowledged and silenced, outlasts a restart, and resolves', async ({
  page,
  context,
  startMemcached,
  startProduct,
  allowConsoleError,
}) => {
  const cache = await startMemcached(['-m', '8', '-t', '1']);
  const product = await startProduct({
    args: ['--read-only'],
    settings: {
      poll: '500ms',
      clusters: [{ id: 'web', engine: 'memcached', servers: [cache.address] }],
      alerts: { rules: [{ id: 'evictions', metric: 'evictionsPerSec', above: 1, for: '2s', resolveAfter: '8s' }] },
    },
  });
  const read = async (path: string) => (await fetch(`${product.url}/api/v1${path}`)).json();
  const notified: string[] = [];
  await context.exposeFunction('onNotification', (title: string) => notified.push(title));
  // Headless Chromium has nowhere to show a notification, and denies them all.
  await context.addInitScript(`window.Notification = class {
    static permission = 'granted';
    static requestPermission = async () => 'granted';
    constructor(title) { onNotification(title); }
  }`);

  await page.goto(`${product.url}/alerts`);
  await expect(page.getByText('Nothing is firing')).toBeVisible();
  await page.getByRole('switch', { name: 'Notify in this browser' }).click();
  await page.getByRole('button', { name: 'Send a test' }).click();
  await expect.poll(() => notified).toEqual(['Cachescope']);

  await page.goto(`${product.url}/clusters/web`);
  const strip = page.getByRole('region', { name: 'Firing alerts' });
  await expect(strip).toHaveText('No alerts are firing');
  const height = (await strip.boundingBox())?.height;

  let writing = true;
  const writer = (async () => {
    for (let batch = 0; writing && batch < 1000; batch++) {
      await cache.fill(`render:${batch}x`, 1000, 1000);
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  })();
  try {
    await expect(strip).toContainText(`web / ${cache.address} evicts`);
    expect((await strip.boundingBox())?.height).toBe(height);
    await expect.poll(() => notified).toContain('Firing: evictions on web');
    await strip.getByRole('link').click();
    await expect(page.getByRole('heading', { name: 'evictions on web' })).toBeVisible();
    await expect(page.getByRole('region', { name: 'Evictions' })).toContainText('Threshold');
    await expect(page.getByRole('region', { name: 'Victims' })).toContainText('render:');

    await page.getByRole('button', { name: 'Acknowledge' }).click();
    await expect(page.getByText('Acknowledged by local')).toBeVisible();
    await page.getByRole('button', { name: 'Silence…' }).click();
    await page.getByRole('menuitem', { name: '1 hour' }).click();
    await expect(page.getByText('Silenced until')).toBeVisible();

    allowConsoleError(/ERR_(CONNECTION|INCOMPLETE|EMPTY)/);
    await product.restart();
    await page.reload();
    await expect(page.getByText(/Firing for.*Acknowledged by local.*Silenced until/)).toBeVisible();
  } finally {
    writing = false;
    await writer;
  }

  await expect(page.getByRole('main').getByText('Resolved', { exact: true })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Victims' })).toContainText('render:');
  expect((await read('/alerts')).alerts).toMatchObject([{ rule: 'evictions', state: 'resolved', severity: 'warning' }]);
  expect((await read('/audit')).entries).toMatchObject([{ action: 'silence-alert' }, { action: 'acknowledge-alert' }]);
});

test('a rule that is added in the browser fires, and ends when it is turned off', async ({
  page,
  startRedis,
  startProduct,
  allowConsoleError,
}) => {
  const cache = await startRedis();
  const clusters = [{ id: 'jobs', engine: 'redis', servers: [cache.address] }];
  const product = await startProduct({ settings: { poll: '500ms', clusters } });
  await page.goto(`${product.url}/settings`);
  await page.getByRole('button', { name: 'Add a rule' }).click();
  const form = page.getByRole('dialog', { name: 'Add a rule' });
  await form.getByLabel('Name').fill('empty');
  await form.getByLabel('Metric').selectOption('Items');
  await form.getByLabel('Fires when').selectOption('below');
  await form.getByLabel('Threshold').fill('5');
  await form.getByLabel('For at least').fill('soon');
  allowConsoleError(/400/);
  await form.getByRole('button', { name: 'Save the rule' }).click();
  await expect(form.getByRole('alert')).toContainText('Write a duration with a unit');
  await form.getByLabel('For at least').fill('1s');
  await form.getByRole('button', { name: 'Save the rule' }).click();
  await expect(page.getByText('Items below 5 for 1 s')).toBeVisible();
  await expect(page.getByText(`jobs / ${cache.address}: items at 0, below 5.`)).toBeVisible();

  const turn = async (rule: string, on: boolean) => {
    const toggle = page.getByRole('switch', { name: `Rule ${rule}` });
    await toggle.press('Space');
    await expect(toggle).toBeChecked({ checked: on });
  };
  await turn('empty', false);
  await expect(page.getByText('Resolved: empty on jobs')).toBeVisible();
  await turn('restart', false);
  await turn('restart', true);
});
