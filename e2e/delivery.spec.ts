import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { startReceiver } from '@/lib/alerts/delivery/testing/loopback-receiver';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

test('alerts arrive in order, and fire once, across a failing receiver and kill -9', async ({
  startMemcached,
  startProduct,
  cleanUps,
}) => {
  const receiver = await startReceiver();
  cleanUps.push(receiver.stop);
  receiver.usual = { status: 503 };
  const memcached = await startMemcached();
  const product = await startProduct({
    args: [`${memcached.url}#web`, '--poll', '200ms'],
    settings: {
      alerts: {
        rules: [
          { id: 'filled', metric: 'items', above: 0, for: '200ms', resolveAfter: '200ms', severity: 'critical' },
          { id: 'restart', enabled: false },
        ],
        channels: [{ id: 'ops', type: 'webhook', url: receiver.url }],
      },
    },
  });
  const api = apiOf(product);

  await memcached.set('one', '1');
  await expect.poll(() => receiver.requests.length).toBeGreaterThan(1);
  product.signal('SIGKILL');
  await product.restart();
  await api.polled('web');
  const [{ id, deliveryId }] = receiver.bodies();
  expect((await api.get('/alerts')).alerts).toMatchObject([{ id, state: 'firing' }]);

  await api.send('DELETE', '/clusters/web/key?name=one');
  await expect.poll(async () => (await api.get('/alerts')).alerts).toMatchObject([{ id, state: 'resolved' }]);
  product.signal('SIGKILL');
  await product.exited();
  receiver.usual = { status: 200 };
  await product.restart();

  await expect.poll(async () => (await api.get('/settings/channels')).channels[0].waiting).toBe(0);
  expect(receiver.accepted()).toMatchObject([
    { id, deliveryId, state: 'firing' },
    { id, state: 'resolved' },
  ]);
  expect(product.output()).toContain('503');
  expect(product.output() + JSON.stringify(await api.get('/deliveries'))).not.toContain('url-token');
});

test('a channel is added, tested, edited and removed in the browser', async ({ page, startProduct, cleanUps }) => {
  const receiver = await startReceiver();
  cleanUps.push(receiver.stop);
  const product = await startProduct({
    settings: { alerts: { channels: [{ id: 'chat', type: 'slack', url: receiver.url }] } },
  });
  await page.goto(`${product.url}/settings`);
  await expect(page.getByRole('group', { name: 'chat' })).toContainText('Fixed');

  const dialog = page.getByRole('dialog');
  await page.getByRole('button', { name: 'Add a channel' }).click();
  await dialog.getByLabel('Type').selectOption('webhook');
  await dialog.getByLabel('URL').fill(receiver.url);
  await dialog.getByLabel('Headers').fill('X-Team: cache');
  await dialog.getByRole('button', { name: 'Save' }).click();

  const row = page.getByRole('group', { name: 'webhook' });
  receiver.next = [{ status: 403 }];
  await row.getByRole('button', { name: 'Send a test' }).click();
  await expect(row).toContainText('The test was not delivered. The receiver answered 403 Forbidden.');

  await row.getByRole('button', { name: 'Edit' }).click();
  await expect(dialog.getByLabel('URL')).toHaveValue('');
  await dialog.getByLabel('Severity').selectOption('critical');
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(row).toContainText('critical only');
  await row.getByRole('button', { name: 'Send a test' }).click();
  await expect(row).toContainText('The receiver accepted the test.');
  expect(receiver.requests.at(-1)?.headers['x-team']).toBe('cache');
  await expect(page.getByRole('region', { name: 'Delivery log' }).getByRole('row')).toContainText([
    'Outcome',
    'delivered',
    'failed',
  ]);

  await row.getByRole('button', { name: 'Remove' }).click();
  await dialog.getByRole('button', { name: 'Remove the channel' }).click();
  await expect(row).toBeHidden();
});

test('the built product sends mail', async ({ startProduct, cleanUps }) => {
  const subjects = [];
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    disabledCommands: ['STARTTLS'],
    closeTimeout: 1,
    onData: async (stream, _, done) => {
      subjects.push(/^Subject: (.*)$/m.exec(await text(stream))?.[1]);
      done();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUps.push(() => new Promise((done) => server.close(done)));
  const { port } = server.server.address();
  const api = apiOf(await startProduct());
  await api.send('POST', '/settings/channels', {
    id: 'mail',
    type: 'email',
    host: '127.0.0.1',
    port,
    from: 'a@b.test',
    to: ['c@d.test'],
  });
  expect((await api.send('POST', '/settings/channels/mail/tests')).body.outcome).toBe('delivered');
  expect(subjects).toEqual(['Test from Cachescope']);
});
