import { freePort } from '@/lib/servers/local-server';
import config from '@/playwright.config';
import { logIn } from './support/actions';
import { expect, test } from './support/test';

/** Only this browser knows the name. It is not localhost, so its pages are no secure context. */
const HOST = 'cachescope.test';
const PASSWORD = 'correct horse battery';
const { launchOptions } = config.use;

test.use({
  launchOptions: { ...launchOptions, args: [...launchOptions.args, `--host-resolver-rules=MAP ${HOST} 127.0.0.1`] },
});

const live = (page) => page.getByText(/^Live, every/);
const evictions = (page) => page.getByRole('group', { name: 'Evictions' });
const setHidden = (page, hidden) =>
  page.evaluate((value) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, hidden);

test('over plain http, under a path and logged in, eight tabs stay live and can copy', async ({
  context,
  page,
  startMemcached,
  startProduct,
  origins,
  allowConsoleError,
}) => {
  allowConsoleError(/401|net::ERR_/);
  const [web, jobs, port] = await Promise.all([startMemcached(), startMemcached(), freePort()]);
  const url = `http://${HOST}:${port}/cache`;
  origins.add(new URL(url).origin);
  const product = await startProduct({
    port,
    args: [`${web.url}#web`, `${jobs.url}#jobs`, '--poll', '1s'],
    settings: { publicUrl: url },
    env: { CACHESCOPE_ADMIN_PASSWORD: PASSWORD },
  });
  await web.set('note', 'grüße\r\nzwei');
  await page.goto(`${url}/clusters/web/keys?name=note`);
  await logIn(page, 'admin', PASSWORD);

  await test.step('a value is copied as it is', async () => {
    await page.getByRole('button', { name: 'Copy value' }).click();
    await expect(page.getByRole('button', { name: 'Copied' })).toBeVisible();
    expect(await page.evaluate(() => isSecureContext)).toBe(false);
    await page.evaluate(() =>
      addEventListener('paste', ({ clipboardData }) => Object.assign(self, { pasted: clipboardData.getData('text') })),
    );
    await page.keyboard.press('ControlOrMeta+V');
    await expect.poll(() => page.evaluate('self.pasted')).toBe('grüße\r\nzwei');
  });

  const tabs = [];
  const nodeOf = (cluster, cache) => `/clusters/${cluster}/nodes/127.0.0.1-${cache.port}`;
  const paths = ['/clusters/web', '/clusters/jobs', nodeOf('web', web), nodeOf('jobs', jobs), '/', '/alerts', '/audit'];
  for (const path of paths) {
    const tab = await context.newPage();
    await tab.goto(url + path);
    await expect(live(tab)).toBeVisible();
    tabs.push(tab);
  }
  const showItems = async (inWeb, inJobs) => {
    for (const [at, items] of [inWeb, inJobs, inWeb, inJobs].entries())
      await expect(evictions(tabs[at])).toContainText(`${items} items stored`);
  };

  await test.step('each gets its own figures from one stream, hidden or not', async () => {
    await setHidden(tabs[1], true);
    await Promise.all([web.fill('a:', 2), jobs.fill('a:', 5)]);
    await showItems(3, 5);
    const metrics = () => page.evaluate(async () => (await fetch('/cache/metrics')).text());
    await expect.poll(metrics).toMatch(/^cachescope_event_streams 1$/m);
  });

  await test.step('the stream outlives the tab that opened it', async () => {
    await page.close();
    await jobs.fill('b:', 2);
    await showItems(3, 7);
  });

  await test.step('none says Live once Cachescope has gone', async () => {
    await product.stop();
    for (const tab of tabs) await expect(tab.getByText('Offline', { exact: true })).toBeVisible();
  });
});

test('without shared workers, a tab streams only while it is seen', async ({ page, startMemcached, startProduct }) => {
  const cache = await startMemcached();
  const product = await startProduct({ args: [`${cache.url}#web`, '--poll', '300ms'] });
  await page.addInitScript('delete self.SharedWorker');
  await page.goto(`${product.url}/clusters/web`);
  await expect(live(page)).toBeVisible();
  await setHidden(page, true);
  await expect(live(page)).toBeHidden();
  const metrics = async () => (await fetch(`${product.url}/metrics`)).text();
  await expect.poll(metrics).toMatch(/^cachescope_event_streams 0$/m);
  await cache.fill('a:', 4);
  await setHidden(page, false);
  await expect(evictions(page)).toContainText('4 items stored');
  await expect(live(page)).toBeVisible();
});
