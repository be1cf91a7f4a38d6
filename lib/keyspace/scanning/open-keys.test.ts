import { expect, test, vi } from 'vitest';
import { realNode } from '@/lib/engines/memcached/testing/servers';
import { Jobs } from '@/lib/jobs/jobs';
import { discovered } from '@/lib/monitor/testing/watch';
import { keyList } from '../bulk/key-list';
import { openKeys } from './open-keys';
import { Scans } from './scans';

async function pool(counts, args = []) {
  const servers = await Promise.all(counts.map(() => realNode(args)));
  await Promise.all(servers.map(({ fill }, at) => fill(counts[at], 1)));
  const cluster = await discovered(
    servers.map(({ endpoint }) => endpoint),
    { engine: 'memcached' },
  );
  await cluster.poll();
  const jobs = new Jobs(() => {});
  const scans = new Scans(jobs, () => 2 ** 31);
  const listings = cluster.primaries.map(({ cache }) => vi.spyOn(cache, 'listKeys'));
  const open = (sampleAbove) => openKeys(cluster, scans, { sampleAbove, memoryBudget: 2 ** 31 }, { reuse: true });
  return { cluster, jobs, scans, open, listings };
}

test('viewers share a sample in which unequal nodes weigh alike, and which never answers for a scan', async () => {
  const { cluster, jobs, scans, open, listings } = await pool([60_000, 4000]);
  const { scan, cost } = await open(63_999);
  const { result, nodes } = await jobs.ended(scan.id);
  expect(cost.keys).toBe(64_000);
  expect(result.share).toBeLessThan(0.5);
  const [small, large] = nodes.map(({ count }) => count / result.share).sort((a, b) => a - b);
  expect(small / 4000).toBeCloseTo(1, 0.5);
  expect(large / 60_000).toBeCloseTo(1, 1);
  expect((await open(63_999)).scan.id).toBe(scan.id);
  for (const listing of listings) expect(listing).not.toHaveBeenCalled();

  const snapshot = scans.snapshot(scan.id);
  expect((await keyList(snapshot, jobs.get(scan.id), {})).name).toMatch(/-keys-sample\.csv$/);
  scans.noteWritten(cluster, nodes[0].id, undefined, Buffer.from('new'), snapshot.index.key(0));
  expect(snapshot.index.rows).toBe(result.listed);

  const full = await jobs.ended(scans.start(cluster, { sizes: true, reuse: true }).id);
  expect(full.result).toEqual({ keys: 64_000, listed: 64_000 });
  expect(await open(63_999)).toMatchObject({ large: true, scan: { id: full.id } });
  expect(await open(64_000)).toMatchObject({ large: false, scan: { id: full.id } });
});

test('lists nothing of a large cache that has no slice to read, and says why', async () => {
  const { open, listings } = await pool([20], ['-X']);
  expect(await open(10)).toMatchObject({ large: true, scan: null, whyNoSample: expect.stringContaining('-X') });
  expect(listings[0]).not.toHaveBeenCalled();
});
