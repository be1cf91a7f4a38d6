import { once } from 'node:events';
import { expect, test } from 'vitest';
import { Jobs } from './jobs';

test('with every place taken by readers, a flush still starts', async () => {
  const jobs = new Jobs(() => {});
  const start = (kind) =>
    jobs.start({
      kind,
      cluster: 'web',
      needs: 'inspector',
      result: () => null,
      run: (job) => once(job.signal, 'abort'),
    });
  const scans = Array.from({ length: 16 }, () => start('scan'));
  expect(() => start('deletion')).toThrow('16 jobs are running already');
  expect(start('flush').state).toBe('running');
  await jobs.cancel(scans[0].id);
  expect(start('deletion').state).toBe('running');
  await jobs.close();
});

test('a job that is done has nothing left, whatever it had estimated', async () => {
  const jobs = new Jobs(() => {});
  const run = async ({ progress }) => void Object.assign(progress, { done: 10, total: 22 });
  const { id } = jobs.start({ kind: 'scan', cluster: 'web', needs: 'inspector', result: () => null, run });
  expect(await jobs.ended(id)).toMatchObject({ state: 'done', progress: { done: 22, total: 22 } });
});
