import { expect, onTestFinished, test } from 'vitest';
import { DAY } from '@/lib/history/tiers';
import { Store } from '@/lib/store/store';
import { dataFolder } from '@/lib/store/testing/stores';
import { NamespaceArchive } from './namespace-archive';

const START = Date.UTC(2026, 0, 1);
const namespaces = [{ namespace: 'user:', keys: 7, bytes: 900, neverExpiringBytes: 100, variance: 16 }];
const estimate = { namespaces, unaccountedBytes: null, unlistedBelow: 0 };

test('the past is thinned, a damaged row is a gap, and only a cluster that is long gone is removed', () => {
  const store = new Store(dataFolder());
  onTestFinished(() => store.close());
  const archive = new NamespaceArchive(store);
  for (let second = 0; second < 600; second++) archive.record('web', START + 1000 * second, estimate);
  const secondsOf = (from, to) =>
    archive.read('web', START + 1000 * from, START + 1000 * to).map(({ time }) => (time - START) / 1000);
  expect(secondsOf(0, 250)).toEqual([0, 60, 120, 180, 240]);
  expect(secondsOf(597, 600)).toEqual([597, 598, 599]);
  const all = secondsOf(0, 600);
  expect([all[0], all.at(-1), all.length <= 300]).toEqual([0, 599, true]);
  expect(archive.read('web', START, START)).toEqual([{ time: START, ...estimate }]);

  store.database.exec(`UPDATE namespace_history SET estimate = x'00ff' WHERE time = ${START + 598_000}`);
  expect(secondsOf(597, 600)).toEqual([597, 599]);

  archive.pruneGone([], START + 399 * DAY);
  archive.pruneGone(['web'], START + 401 * DAY);
  expect(secondsOf(0, 0)).toEqual([0]);
  archive.pruneGone([], START + 401 * DAY);
  expect(secondsOf(0, 600)).toEqual([]);
});
