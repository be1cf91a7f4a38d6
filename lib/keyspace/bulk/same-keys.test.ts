import { expect, test } from 'vitest';
import { bulkWork, redis } from './testing/bulk-work';

test('a search, its export and its deletion take the same keys', async () => {
  const server = await redis();
  const work = await bulkWork('redis', [server]);
  const names = ['User:1', 'user:2', 'город:а', 'ГОРОД:Азов', 'город:б', '用户:张'];
  for (const [search, ignoreCase, taken] of [
    [{ prefix: 'USER:' }, true, ['User:1', 'user:2']],
    [{ prefix: 'user:' }, false, ['user:2']],
    [{ contains: 'д:а' }, true, ['ГОРОД:Азов', 'город:а']],
    [{ glob: 'город:[а]*' }, false, ['город:а']],
    [{ glob: '??:?' }, false, ['用户:张']],
  ]) {
    await server.client.mset(names.flatMap((name) => [name, 'v']));
    const query = { ...search, ignoreCase: String(ignoreCase) };
    const scan = await work.jobs.ended(work.scans.start(work.cluster, { sizes: false, reuse: false }).id);
    expect(await work.scans.snapshot(scan.id).rows(query)).toHaveLength(taken.length);
    const lines = (await work.export(query)).trim().split('\n').slice(1, -1);
    expect(lines.map((line) => JSON.parse(line).name).sort()).toEqual(taken);
    await work.delete({ ignoreCase, ...search });
    const left = await server.client.keys('*');
    expect(names.filter((name) => !left.includes(name)).sort()).toEqual(taken);
  }
  expect(() => work.startDeletion({ ignoreCase: true, contains: '' })).toThrow('every key');
  expect(() => work.startDeletion({ glob: '?*', ignoreCase: true })).toThrow('every key');
});
