import { expect, onTestFinished, test } from 'vitest';
import { JobRun } from '@/lib/jobs/job-run';
import type { Alert } from '@/lib/model/alert';
import { MOST_MARKS } from '@/lib/model/history';
import { Store } from '@/lib/store/store';
import { dataFolder, fillDisk } from '@/lib/store/testing/stores';
import { Marks } from './marks';
import { START } from './testing/contract';
import { clusterAt } from './testing/rounds';
import { DAY, HOUR } from './tiers';

function open() {
  const store = new Store(dataFolder());
  onTestFinished(() => store.close());
  const marks = new Marks(store);
  const read = (node?: string, from = 0, to = 8e15) => marks.read({ cluster: 'web', node, from, to }).marks;
  return { store, marks, read };
}

/** Each node's count, or null where the work fails. */
async function ended(kind: string, counts: Record<string, number | null>, result: object = { sample: ['token:1'] }) {
  const nodes = Object.entries(counts).map(([id, count]) => ({ id, count }));
  const run = (job: JobRun) =>
    job.onNodes(nodes, async ({ count }, tally) => {
      if (count === null) throw new Error('down');
      tally.count = count;
    });
  const job = new JobRun({ kind, cluster: 'web', needs: 'viewer', result: () => result, run });
  await job.execute();
  return job;
}
const alertOf = (id: string, startedAt: number, resolvedAt: number | null) =>
  ({ id, cluster: 'web', node: 'a', rule: 'evictions', summary: 'Victims: token:', startedAt, resolvedAt }) as Alert;
const see = (marks: Marks, time: number, uptimeSec: number | null) =>
  marks.noteRound(time, [clusterAt(time, { a: uptimeSec === null ? null : { uptimeSec } })]);

test('jobs are marked for what they did, on the nodes where they did it', async () => {
  const { marks, read } = open();
  marks.noteJob(await ended('flush', { a: 0, b: 0, c: null }));
  marks.noteJob(await ended('deletion', { a: 1200, b: 0, c: null }));
  marks.noteJob(await ended('deletion-preview', { a: 1200 }));
  marks.noteJob(await ended('deletion', { a: 1 }));
  marks.noteJob(await ended('flush', { a: null }));
  const labels = (node?: string) =>
    read(node)
      .map(({ label }) => label)
      .sort();
  expect(labels()).toEqual(['Deleted 1,200 keys (failed)', 'Flushed 2 of 3 nodes']);
  expect([labels('b'), labels('c')]).toEqual([['Flushed 2 of 3 nodes'], []]);
});

test('a delayed flush is marked when it takes effect', async () => {
  const { marks, read } = open();
  const job = await ended('flush', { a: 0 }, { flushed: 1, note: null, delaySec: 60 });
  marks.noteJob(job);
  expect(read()).toMatchObject([{ time: job.startedAt + 60_000, label: 'Delayed flush of 1 node', node: 'a' }]);
});

test('an alert is one mark, open until it resolves', () => {
  const { marks, read } = open();
  marks.noteAlert(alertOf('1', START, null));
  expect(read('a', START + DAY)).toHaveLength(1);
  marks.noteAlert(alertOf('1', START, START + HOUR));
  expect(read('a', START + DAY)).toEqual([]);
  expect(read()).toEqual([
    { kind: 'alert', time: START, endTime: START + HOUR, label: 'evictions', node: 'a', alertId: '1' },
  ]);
});

test('a restart is marked at the start, even one missed while away; an outage or a clock step is none', () => {
  const { store, marks, read } = open();
  see(marks, START, 100);
  see(marks, START + 2000, null);
  see(marks, START + 60_000, 160);
  see(marks, START + DAY, 162);
  expect(read()).toEqual([]);
  see(marks, START + DAY + 2000, 1);
  see(new Marks(store), START + 3 * DAY, 3600);
  expect(read().map(({ time }) => time)).toEqual([START + DAY + 1000, START + 3 * DAY - HOUR]);
});

test('a storm of alerts is cut short, hides no flush, and waits out a full disk', async () => {
  const { store, marks } = open();
  marks.noteJob(await ended('flush', { a: 0 }));
  const makeRoom = fillDisk(store);
  for (let at = 0; at < 250; at++) marks.noteAlert(alertOf(`${at}`, Date.now() + at, null));
  expect(store.problem).toMatch(/marks/);
  makeRoom();
  marks.noteRound(Date.now(), []);
  const reply = marks.read({ cluster: 'web', from: 0, to: 8e15 });
  expect([reply.marks.length, reply.marksLeftOut]).toEqual([MOST_MARKS, 251 - MOST_MARKS]);
  expect(reply.marks.map(({ kind }) => kind)).toContain('flush');
});

test('marks expire with the figures', () => {
  const { marks, read } = open();
  marks.noteAlert(alertOf('old', START, START));
  marks.noteAlert(alertOf('recent', START + 10 * DAY, START + 10 * DAY));
  for (const hours of [0, 1]) marks.noteRound(START + 401 * DAY + hours * HOUR, []);
  expect(read()).toMatchObject([{ alertId: 'recent' }]);
});
