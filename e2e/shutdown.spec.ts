import { once } from 'node:events';
import { createServer } from 'node:http';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

test('SIGTERM waits for no stream, scan, frozen node or silent receiver', async ({
  startMemcached,
  startProduct,
  cleanUps,
}) => {
  const receiver = createServer().listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  cleanUps.push(async () => receiver.close().closeAllConnections());
  const [frozen, other] = [await startMemcached(), await startMemcached()];
  const product = await startProduct({
    args: [`${frozen.url}#web`, `${other.url}#other`, '--poll', '200ms'],
    // Playwright sets FORCE_COLOR, and Node warns if both are set.
    env: { NO_COLOR: undefined },
    settings: {
      alerts: {
        rules: [{ id: 'filled', metric: 'items', above: 0, for: '200ms' }],
        channels: [{ id: 'ops', type: 'webhook', url: `http://127.0.0.1:${receiver.address().port}` }],
      },
    },
  });
  const api = apiOf(product);
  await api.polled('web');
  const streams = await Promise.all([1, 2, 3].map(() => fetch(`${product.url}/api/v1/events`)));
  await Promise.all([once(receiver, 'request'), other.set('one', '1')]);
  frozen.signal('SIGSTOP');
  expect((await api.send('POST', '/clusters/web/scans', {})).body.state).toBe('running');

  expect(await product.stop()).toEqual({ code: 0, signal: null });
  await Promise.allSettled(streams.map((stream) => stream.text()));
  const [, ...log] = product.output().trim().split('\n');
  expect(log.map((line) => JSON.parse(line))).toContainEqual({
    level: 'info',
    time: expect.stringMatching(/^\d{4}-.*Z$/),
    signal: 'SIGTERM',
    msg: 'Stopping',
  });
  expect(product.output()).not.toContain('cut off');
});
