import { expect, test } from 'vitest';
import { parseHeader, parseLine } from './export-format';
import { bulkWork, memcached, redis } from './testing/bulk-work';

test('a file goes to another database than its own only when that is named', async () => {
  const server = await redis();
  const work = await bulkWork('redis', [server]);
  await server.client.multi().select(2).set('k', 'two').select(0).set('k', 'zero').exec();
  const file = await work.export({ db: 2 });
  for (const query of [{ existing: 'overwrite' }, { dryRun: 'true' }]) {
    await expect(work.import(file, query)).rejects.toThrow('from database 2, but would go to database 0');
  }
  expect(await server.client.get('k')).toBe('zero');

  const confined = await bulkWork('redis', [server], { db: 2 });
  expect((await confined.import(file)).result).toMatchObject({ skipped: 1, source: { db: 2 } });
  await expect(confined.import(await work.export())).rejects.toThrow('from database 0, but would go to database 2');
  await work.import(file, { db: 0, existing: 'overwrite' });
  expect(await server.client.get('k')).toBe('two');

  const foreign = await bulkWork('memcached', [await memcached()]);
  expect((await foreign.import(file)).result.written).toBe(1);
  expect((await confined.import(await foreign.export())).state).toBe('done');
});

test('a mistyped field is named, and not blamed on the file or the value', () => {
  expect(() => parseHeader('{"format":"cachescope-keys","version":1,"db":"2"}')).toThrow('first line is damaged. db:');
  expect(parseLine('{"name":"k","type":"String","text":"v"}').problem).toContain('Only the type "string"');
});
