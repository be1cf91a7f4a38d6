import { expect, onTestFinished, test, vi } from 'vitest';
import { fillDisk } from '@/lib/store/testing/stores';
import { companionsOf } from './grouping';
import { MOST_WAITING } from './ledger';
import { alertOn, fired, openOutbox, openReceiver, patiently, resolved } from './testing/outboxes';

const hook = ({ url }, more = {}) => ({ id: 'ops', type: 'webhook', url, ...more });
const heard = (receiver) => receiver.accepted().map(({ node, event }) => `${node} ${event}`);

test('a failing receiver gets everything in order, and a retry repeats the id', async () => {
  const receiver = await openReceiver();
  receiver.next = [{ status: 500 }, { status: 503 }];
  const { tell, outbox } = openOutbox([hook(receiver)]);
  tell(fired('a'), fired('b'));
  tell(resolved('a'));
  await expect.poll(() => outbox.waiting('ops'), patiently).toBe(0);
  expect(heard(receiver)).toEqual(['a fired', 'b fired', 'a resolved']);
  const ids = receiver.bodies().map(({ deliveryId }) => deliveryId);
  expect(ids.map((id) => ids.indexOf(id))).toEqual([0, 0, 0, 3, 4]);
  expect(outbox.deliveries().at(-1)).toMatchObject({ outcome: 'delivered', attempts: 3 });
});

test('a hanging channel delays no other, and what a stop cut off goes again after the start', async () => {
  const [dead, live] = [await openReceiver(), await openReceiver()];
  dead.usual = 'hang';
  const channels = [hook(dead), hook(live, { id: 'live' })];
  const first = openOutbox(channels);
  first.tell(fired('a'), fired('b'));
  await expect.poll(() => [first.outbox.waiting('live'), dead.requests.length], patiently).toEqual([0, 1]);
  first.close();

  dead.usual = { status: 204 };
  openOutbox(channels, first.dir).tell(resolved('a'));
  for (const receiver of [dead, live]) {
    await expect.poll(() => heard(receiver), patiently).toEqual(['a fired', 'b fired', 'a resolved']);
  }
  expect(dead.bodies()[1].deliveryId).toBe(dead.bodies()[0].deliveryId);
});

test('the notices and the state are stored together or not at all, and are sent even on a full disk', async () => {
  const receiver = await openReceiver();
  const { outbox, store } = openOutbox([hook(receiver)]);
  const rows = (table) => store.database.prepare(`SELECT count(*) AS n FROM ${table}`).get().n;
  store.database.exec('CREATE TABLE state (n); VACUUM');
  const saveState = () => store.database.exec('INSERT INTO state VALUES (1)');
  const makeRoom = fillDisk(store);
  outbox.announce([fired('a', { summary: 'x'.repeat(100_000) })], saveState);
  expect([rows('state'), rows('outbox')]).toEqual([0, 0]);
  await expect.poll(() => outbox.waiting('ops'), patiently).toBe(0);
  expect(heard(receiver)).toEqual(['a fired']);

  makeRoom();
  outbox.announce([resolved('a')], saveState);
  expect([rows('state'), rows('outbox'), store.problem]).toEqual([1, 1, null]);
});

test('Retry-After is obeyed; a refusal or a redirect is final and holds up nothing', async () => {
  const [receiver, elsewhere] = [await openReceiver(), await openReceiver()];
  receiver.next = [
    { status: 429, headers: { 'retry-after': '1' } },
    { status: 400, body: receiver.url },
    { status: 307, headers: { location: elsewhere.url } },
  ];
  const { tell, outbox } = openOutbox([hook(receiver)]);
  tell(fired('a'), fired('b'), fired('c'));
  await expect.poll(() => outbox.waiting('ops'), patiently).toBe(0);
  expect(receiver.requests[1].at - receiver.requests[0].at).toBeGreaterThan(950);
  expect([heard(receiver), elsewhere.requests]).toEqual([['c fired'], []]);
  expect(outbox.deliveries().map(({ outcome }) => outcome)).toEqual(['delivered', 'failed', 'failed']);
  expect(JSON.stringify(outbox.deliveries())).not.toContain('url-token');
});

test('filters choose who hears of an alert, and just those hear of its end', async () => {
  const receiver = await openReceiver();
  const { tell, outbox } = openOutbox([hook(receiver, { clusters: ['web'], minSeverity: 'critical' })]);
  const severity = 'critical';
  tell(fired('a'), fired('mild'), fired('b', { severity, cluster: 'jobs' }), fired('c', { severity, channels: [] }));
  tell({ kind: 'escalated', alert: alertOn('a', { severity }) });
  tell(resolved('a'), resolved('mild', { severity }));
  await expect.poll(() => outbox.waiting('ops'), patiently).toBe(0);
  expect(heard(receiver)).toEqual(['a escalated', 'a resolved']);
});

test('a queue outlives a channel that is missing for a while, and follows it to a new URL', async () => {
  const [dead, live] = [await openReceiver(), await openReceiver()];
  dead.usual = { status: 503, headers: { 'retry-after': '3600' } };
  const { tell, outbox, world } = openOutbox([hook(dead)]);
  tell(fired('a'));
  await expect.poll(() => outbox.deliveries()[0]?.outcome, patiently).toBe('retrying');
  for (world.channels of [[], [hook(live)]]) outbox.sync();
  await expect.poll(() => heard(live), patiently).toEqual(['a fired']);
});

test('a full queue drops an alert that came and went, and says so', async () => {
  const { tell, outbox } = openOutbox([hook(await openReceiver())]);
  outbox.stop();
  tell(fired('first'), fired('open'), fired('brief'), resolved('brief'));
  tell(...Array.from({ length: MOST_WAITING - 3 }, (_, n) => fired(`n${n}`)));
  expect(outbox.waiting('ops')).toBe(MOST_WAITING - 1);
  expect(outbox.deliveries()).toMatchObject(Array(2).fill({ outcome: 'dropped', alerts: ['alert-brief'] }));
});

test("a cluster's nodes share a chat message, also when they fire apart", async () => {
  const receiver = await openReceiver();
  const { tell } = openOutbox([hook(receiver, { type: 'discord' })]);
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  tell(fired('a'), fired('x', { cluster: 'jobs' }));
  vi.setSystemTime(Date.now() + 200);
  await new Promise((resolve) => setTimeout(resolve, 50));
  tell(fired('b'));
  vi.useRealTimers();
  await expect
    .poll(() => receiver.bodies().map(({ embeds }) => embeds[0].title.replaceAll('\\', '')), patiently)
    .toEqual(['Warning: evictions on web / 2 nodes', 'Warning: evictions on jobs / x:11211']);
});

test("grouping never lets a notice overtake its node's earlier one", () => {
  const later = [resolved('b'), fired('b'), fired('c'), resolved('a'), fired('a')];
  expect(companionsOf(fired('a'), later)).toEqual([later[2]]);
});

test('a test tells the truth and is not retried', async () => {
  const receiver = await openReceiver();
  const { outbox } = openOutbox([hook(receiver)]);
  expect(await outbox.test('ops')).toMatchObject({ outcome: 'delivered' });
  receiver.usual = { status: 502 };
  expect(await outbox.test('ops')).toMatchObject({ outcome: 'failed', detail: expect.stringContaining('502') });
  expect(outbox.waiting('ops')).toBe(0);
});
