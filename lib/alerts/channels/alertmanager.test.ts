import { expect, onTestFinished, test } from 'vitest';
import { alertOn, fired, openOutbox, patiently, resolved } from '../delivery/testing/outboxes';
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
