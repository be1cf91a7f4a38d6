import { replay, writtenTo } from '@/lib/keyspace/frameworks/testing/applications';
import { expect, test } from './support/test';

test('pages find the names that applications use, and warn of what is not cache', async ({
  page,
  startRedis,
  startProduct,
  allowConsoleError,
}) => {
  allowConsoleError(/404.*key\?name=user/);
  const server = await startRedis();
  const applications = ['sidekiq', 'celery', 'express-session', 'django', 'django shop', 'rails store'];
  await replay(
    server,
    writtenTo('redis').filter(({ application }) => applications.includes(application)),
  );
  const { url } = await startProduct({
    settings: { clusters: [{ id: 'web', engine: 'redis', servers: [server.address] }] },
  });
  const dialog = page.getByRole('dialog');
  await page.goto(`${url}/clusters/web/keys?by=prefix&q=QUEUE:`);

  await page.getByLabel('Ignore case').click();
  await expect(page.getByText('queue:mailers')).toBeVisible();
  await page.getByRole('button', { name: 'Delete matching…' }).click();
  await expect(dialog).toContainText('This takes in 4 queued jobs.');
  await expect(dialog.getByRole('button', { name: 'Delete 2 keys' })).toBeVisible();
  await dialog.getByRole('button', { name: 'Cancel' }).click();

  await page.getByRole('button', { name: 'Flush…' }).click();
  await expect(dialog).toContainText('This also holds 9 queued jobs, 7 logins, 2 locks');
  await dialog.getByRole('button', { name: 'Cancel' }).click();

  await page.getByLabel('Exact key name').fill('user:1');
  await page.getByRole('button', { name: 'Look up', exact: true }).click();
  await dialog.getByRole('button', { name: 'shop:1:user:1' }).click();
  await expect(dialog).toContainText('the form in which Django would store it');
  await expect(dialog.getByRole('heading', { name: 'shop:1:user:1' })).toBeVisible();
});
