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
