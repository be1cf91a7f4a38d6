import { onTestFinished } from 'vitest';
import { ChannelListSettings } from '@/lib/config/channel-settings';
import type { Alert } from '@/lib/model/alert';
import { Store } from '@/lib/store/store';
import { dataFolder } from '@/lib/store/testing/stores';
import type { Notice } from '../../notice';
import { Outbox } from '../outbox';
import { testAlert } from '../test-alert';
import { startReceiver } from './loopback-receiver';

export const patiently = { timeout: 20_000, interval: 20 };

export const alertOn = (node: string, changes: Partial<Alert> = {}): Alert => ({
  ...testAlert(),
  id: `alert-${node}`,
  rule: 'evictions',
  cluster: 'web',
  node,
  address: `${node}:11211`,
  severity: 'warning',
  summary: `web / ${node}:11211 evicts 1,200 items/s.`,
  diagnosis: { cause: 'capacity', advice: 'Add memory.', victims: [{ namespace: 'render:', share: 0.94 }] },
  ...changes,
});

export const fired = (node: string, changes?: Partial<Alert>): Notice => ({
  kind: 'fired',
  alert: alertOn(node, changes),
});

export const resolved = (node: string, changes?: Partial<Alert>): Notice => ({
  kind: 'resolved',
  alert: alertOn(node, { state: 'resolved', resolvedAt: Date.now(), ...changes }),
});

export async function openReceiver() {
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  return receiver;
}

/** An outbox on a real database, which retries and reminds within milliseconds. */
export function openOutbox(channels: object[], dir = dataFolder()) {
  const store = new Store(dir);
  const world = { channels, firing: [] as Alert[] };
  const outbox = new Outbox(
    store,
    {
      channels: () => ChannelListSettings.parse(world.channels),
      firing: () => world.firing,
      baseUrl: () => 'https://ops.example.com/cache/',
      pollMs: () => 100,
      onTrouble: () => {},
    },
    { firstRetryMs: 10, longestRetryMs: 50, remindMs: 50 },
  );
  outbox.sync();
  let open = true;
  const close = () => {
    outbox.stop();
    if (open) store.close();
    open = false;
  };
  onTestFinished(close);
  return { outbox, store, dir, world, close, tell: (...notices: Notice[]) => outbox.announce(notices, () => {}) };
}
