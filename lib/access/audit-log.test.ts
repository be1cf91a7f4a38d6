import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { replyFault } from '@/lib/engines/memcached/reply-faults';
import { faultOf } from '@/lib/engines/redis/replies';
import { concludeDownload, firstOutcome } from '@/lib/http/api/late-outcomes';
import { Store } from '@/lib/store/store';
import { dataFolder, fillDisk } from '@/lib/store/testing/stores';
import { AuditLog } from './audit-log';

const admin = { name: 'root', role: 'admin', clusters: null };
const action = { actor: 'ann', address: '10.0.0.1', action: 'delete', cluster: 'web', target: 'k' };

function open(retentionMs = Infinity) {
  const store = new Store(dataFolder());
  const audit = new AuditLog(store, () => retentionMs);
  onTestFinished(() => {
    audit.close();
    store.close();
  });
  const find = async (filter = {}, reader = admin) => (await audit.page(reader, { limit: 1000, ...filter })).entries;
  /** Entry n has id n and time n. */
  const fill = (count) =>
    store.database.exec(`WITH RECURSIVE ids(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM ids WHERE n < ${count})
      INSERT INTO audit (time, actor, action, cluster, target, outcome)
      SELECT n, 'user' || (n % 7), iif(n % 5, 'write', 'flush'), CASE n % 3 WHEN 1 THEN 'web' WHEN 2 THEN 'jobs' END,
        'key:' || n, iif(n % 11, 'ok', 'failed') FROM ids`);
  return { store, audit, find, fill };
}

afterEach(() => vi.useRealTimers());

test.each([
  [{}, null, () => true],
  [{ actor: 'user3', action: 'flush' }, null, (n) => n % 7 === 3 && n % 5 === 0],
  [{ cluster: 'jobs', outcome: 'failed' }, null, (n) => n % 3 === 2 && n % 11 === 0],
  [{ from: 999, to: 6001 }, null, (n) => n >= 999 && n <= 6001],
  [{ text: 'KEY:100' }, null, (n) => String(n).startsWith('100')],
  [{}, ['web'], (n) => n % 3 === 1],
  [{}, [], () => false],
])('pages and the export give each match of %j for clusters %j once, latest first', async (filter, clusters, fits) => {
  const { audit, fill } = open();
  fill(11_000);
  const reader = { ...admin, clusters };
  const expected = Array.from({ length: 11_000 }, (_, at) => 11_000 - at).filter(fits);
  const [paged, exported] = [[], []];
  let before;
  do {
    const { entries, next } = await audit.page(reader, { ...filter, before, limit: 1000 });
    paged.push(...entries.map(({ id }) => id));
    before = next;
  } while (before !== null);
  for await (const batch of audit.search(reader, filter)) exported.push(...batch.map(({ id }) => id));
  expect(paged).toEqual(expected);
  expect(exported).toEqual(expected);
});

test('text is found literally, and a reversed range is refused', async () => {
  const { audit, find } = open();
  for (const target of ['a%b', 'a_b', 'a\\b', "a'b", 'axb']) audit.begin({ ...action, target });
  for (const text of ['a%b', 'a_b', 'a\\b', "a'b"]) expect(await find({ text })).toMatchObject([{ target: text }]);
  await expect(find({ from: 2, to: 1 })).rejects.toThrow('ends before it starts');
});

test("a server's own words are left out, since they can repeat a value", async () => {
  const { audit, find } = open();
  audit.begin(action)('failed', faultOf(new Error("ERR bad argument:\n'hunter2'"), 'HSET', '[::1]:6379').message);
  audit.begin(action)('failed', `No page has moved. ${replyFault('CLIENT_ERROR bad hunter2', 'set').message}`);
  expect((await find()).map(({ detail }) => detail)).toEqual([
    'No page has moved. The server refused "set".',
    '[::1]:6379 rejected HSET.',
  ]);
});

test('a full disk stops a change, but not a view', () => {
  const { store, audit } = open();
  fillDisk(store);
  const long = { ...action, target: 'k'.repeat(1000) };
  expect(() => Array.from({ length: 100 }, () => audit.begin(long))).toThrow('Nothing was done');
  expect(() => audit.beginIfPossible(long)('ok')).not.toThrow();
});

test('expired entries go a batch at a time, and a late outcome lands on no other entry', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  const { store, audit, find, fill } = open(100_000);
  const count = () => store.database.prepare('SELECT count(*) AS n FROM audit').get().n;
  const conclude = audit.begin(action);
  fill(1200);
  for (const left of [701, 201, 1, 1, 0]) {
    vi.advanceTimersToNextTimer();
    expect(count()).toBe(left);
  }
  audit.begin(action);
  conclude('ok');
  expect(await find()).toMatchObject([{ outcome: 'started' }]);
});

test('a flood of refusals is cut short, and the next entry says by how many', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const { audit, find } = open();
  for (let nth = 0; nth < 230; nth++) audit.refusal(action, 'No.');
  vi.advanceTimersByTime(1000);
  audit.refusal(action, 'No.');
  const entries = await find();
  expect(entries).toHaveLength(201);
  expect(entries[0].detail).toBe('No. Too many to record: 30 earlier refusals.');
});

test('a download that throws midway is failed, without the words of the error', async () => {
  const { audit, find } = open();
  const body = new ReadableStream({
    start: (controller) => controller.enqueue(new Uint8Array(3)),
    pull: (controller) => controller.error(new Error('hunter2')),
  });
  const reply = concludeDownload(
    new Request('http://localhost/'),
    new Response(body),
    firstOutcome(audit.begin(action)),
  );
  await expect(reply.text()).rejects.toThrow();
  expect(await find()).toMatchObject([
    { outcome: 'failed', detail: expect.stringMatching(/^Stopped after 3 B\. Something/) },
  ]);
});

test('a view that refreshes itself is recorded once for each outcome', async () => {
  const { audit, find } = open();
  for (const outcome of ['failed', 'failed', 'ok', 'ok']) audit.beginOncePerVisit(action)(outcome);
  expect(await find()).toMatchObject([{ outcome: 'ok' }, { outcome: 'failed' }]);
});
