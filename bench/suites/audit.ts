import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AuditLog } from '@/lib/access/audit-log';
import type { Actor } from '@/lib/model/access';
import type { AuditFilter } from '@/lib/model/audit';
import { Store } from '@/lib/store/store';
import { expectSame, type Suite, Timings } from '../suite';

const ROUNDS = 3;
const PAGE = 50;
const BASELINE = 'one scan';
const admin: Actor = { name: 'bench', role: 'admin', clusters: null };

/** A filter that matches nothing is the worst case: it must rule out every entry. */
const searches: [name: string, filter: AuditFilter & { before?: number }, found: number, clusters?: string[]][] = [
  ['latest page', {}, PAGE],
  ['oldest page', { before: PAGE + 1 }, PAGE],
  ['actor, no match', { actor: 'nobody' }, 0],
  ['oldest time range', { to: PAGE }, PAGE],
  ['widest time range', { from: 1 }, PAGE],
  ['limited admin, no match', {}, 0, ['other']],
  ['text, no match', { text: 'absent' }, 0],
];

export const run: Suite = async (bench) => {
  const dir = mkdtempSync(join(tmpdir(), 'cachescope-bench-'));
  const store = new Store(dir);
  const audit = new AuditLog(store);
  bench.defer(async () => {
    audit.close();
    store.close();
    await rm(dir, { recursive: true, force: true });
  });
  store.database.exec(`
    WITH RECURSIVE ids(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM ids WHERE n < ${bench.option('entries', 1_000_000)})
    INSERT INTO audit (time, actor, address, action, cluster, target, outcome)
    SELECT n, 'user' || (n % 20), '10.0.0.1', 'view-value', 'web', 'session:' || n, 'ok' FROM ids`);
  const scan = store.database.prepare("SELECT count(*) FROM audit WHERE target LIKE '%absent%'");
  const timings = new Timings();
  for (let round = 0; round < ROUNDS; round++) {
    await timings.time(BASELINE, async () => scan.get());
    for (const [name, filter, found, clusters = null] of searches) {
      const { entries } = await timings.time(name, () =>
        audit.page({ ...admin, clusters }, { ...filter, limit: PAGE }),
      );
      expectSame(name, entries.length, found);
    }
  }
  for (const [name] of searches) bench.report(timings.ratio(name, BASELINE));
};
