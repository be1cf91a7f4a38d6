import { expect, onTestFinished, test, vi } from 'vitest';
import { alertOn, fired, openOutbox, openReceiver, patiently, resolved } from '../delivery/testing/outboxes';
import { expectsAlertmanager, startAlertmanager } from '../testing/real-alertmanager';

test.runIf(expectsAlertmanager)(
  'a real Alertmanager merges a pair, follows a change of severity, is reminded after a restart, and resolves',
  async () => {
    const server = await startAlertmanager();
    onTestFinished(server.stop);
    const { url, active } = server;
    const channels = [{ id: 'am', type: 'alertmanager', url, labels: { team: 'cache' } }];
    const [one, two] = [openOutbox(channels), openOutbox(channels)];
    const drained = () => expect.poll(() => one.outbox.waiting('am') + two.outbox.waiting('am'), patiently).toBe(0);

    one.tell(fired('a'));
    two.tell(fired('a', { id: 'its-own-id', value: 7 }));
    await drained();
    const labels = { alertname: 'evictions', cluster: 'web', instance: 'a:11211', severity: 'warning', team: 'cache' };
    expect(await active()).toMatchObject([{ labels, annotations: { victims: 'render: 94%' } }]);

    const critical = alertOn('a', { severity: 'critical' });
    one.tell({ kind: 'escalated', alert: critical });
    await drained();
    expect(await active()).toMatchObject([{ labels: { severity: 'critical' } }]);

    one.world.firing = [critical, alertOn('before-the-channel'), alertOn('silenced', { silencedUntil: Infinity })];
    await server.restart();
    await expect.poll(active, patiently).toHaveLength(2);

    one.world.firing = [];
    one.tell(resolved('a', { severity: 'critical' }), resolved('before-the-channel'));
    await drained();
    expect(await active()).toEqual([]);
    expect(await one.outbox.test('am')).toMatchObject({ outcome: 'delivered' });
  },
);

test('an end is repeated once a minute for five minutes, unless the alert fires again', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const receiver = await openReceiver();
  const { tell, world, outbox } = openOutbox([{ id: 'am', type: 'alertmanager', url: receiver.url }]);
  const endsOf = (node) =>
    receiver
      .bodies()
      .flat()
      .filter(({ labels, endsAt }) => labels.instance === `${node}:11211` && endsAt === endedAt).length;
  const endedAt = new Date().toISOString();
  tell(fired('a'), fired('b'), resolved('a'), resolved('b'));
  await expect.poll(() => outbox.waiting('am'), patiently).toBe(0);

  // Nothing fires, so the ends go alone.
  vi.setSystemTime(Date.now() + 61_000);
  await expect.poll(() => [endsOf('a'), endsOf('b')], patiently).toEqual([2, 2]);

  async function remindedAfter(ms) {
    const after = async (count) => expect.poll(() => receiver.requests.length, patiently).toBeGreaterThan(count + 2);
    await after(receiver.requests.length);
    vi.setSystemTime(Date.now() + ms);
    await after(receiver.requests.length);
    return [endsOf('a'), endsOf('b')];
  }
  world.firing = [alertOn('b', { id: 'again' })];
  expect(await remindedAfter(61_000)).toEqual([3, 2]);
  expect(await remindedAfter(200_000)).toEqual([3, 2]);
});
