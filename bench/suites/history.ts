import { mkdtempSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SqliteHistory } from '@/lib/history/sqlite-history';
import { clusterAt } from '@/lib/history/testing/rounds';
import { DAY, HOUR, MINUTE, RAW, ROLLUPS } from '@/lib/history/tiers';
import { Store } from '@/lib/store/store';
import { censusYear } from '../history/census';
import { busyNode } from '../history/figures';
import { type Bench, expectSame, median, percentile, type Suite } from '../suite';

const POLL_MS = 2000;
const NOW = Date.UTC(2026, 0, 1);
/** Each tier is filled for this much longer than it keeps, so that it has been pruned. */
const OVERFILL = 1.1;
const RANGES = {
  '5 minutes': 5 * MINUTE,
  '15 minutes': 15 * MINUTE,
  '1 hour': HOUR,
  '6 hours': 6 * HOUR,
  '1 day': DAY,
  '2 days': 2 * DAY,
  '7 days': 7 * DAY,
  '14 days': 14 * DAY,
  '30 days': 30 * DAY,
  '90 days': 90 * DAY,
  '1 year': 365 * DAY,
};

function simulate(bench: Bench, nodes: number) {
  const dir = mkdtempSync(join(tmpdir(), 'cachescope-bench-'));
  const store = new Store(dir);
  bench.defer(async () => {
    store.close();
    await rm(dir, { recursive: true });
  });
  let pollMs = POLL_MS;
  const history = new SqliteHistory(store, () => pollMs);
  const ids = Array.from({ length: nodes }, (_, at) => `cache${at}-11211`);

  /** Gives what each round took, by the clock and in processor time. */
  function poll(from: number, to: number, everyMs: number) {
    pollMs = everyMs;
    const rounds = [];
    for (let time = from; time < to; time += everyMs) {
      const cluster = clusterAt(time, Object.fromEntries(ids.map((id) => [id, busyNode(time)])));
      const [start, cpu] = [performance.now(), process.cpuUsage()];
      history.record(time, [cluster]);
      const { user, system } = process.cpuUsage(cpu);
      rounds.push({ ms: performance.now() - start, cpuMs: (user + system) / 1000 });
    }
    expectSame('Storage problem', store.problem, null);
    return rounds;
  }

  function fileBytes(): number {
    store.database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    return statSync(join(dir, 'cachescope.db')).size;
  }
  return { store, history, ids, poll, fileBytes };
}

function steadyState(bench: Bench, nodes: number) {
  const { history, ids, poll, fileBytes } = simulate(bench, nodes);
  // A row's size does not depend on how many samples it stands for, so the past is polled once for each row.
  const tiers = [...ROLLUPS.toReversed(), RAW];
  const startOf = (at: number) => NOW - Math.ceil((OVERFILL * (tiers[at]?.keepMs ?? 0)) / HOUR) * HOUR;
  for (const [at, { slotMs }] of tiers.entries()) poll(startOf(at), startOf(at + 1), slotMs);
  const note = `with the totals, after ${Math.round((NOW - startOf(0)) / DAY)} days`;
  bench.report({
    name: `Size for each node, in a cluster of ${nodes}`,
    value: fileBytes() / nodes / 1e6,
    unit: 'MB',
    limit: 3,
    note,
  });
  return { history, ids };
}

async function reading(bench: Bench): Promise<void> {
  const { history, ids } = steadyState(bench, bench.option('nodes', 25));
  for (const [name, spanMs] of Object.entries(RANGES)) {
    const times: number[] = [];
    let count = 0;
    for (const node of [undefined, ...ids.slice(0, 4)]) {
      const start = performance.now();
      const reply = await history.read({ cluster: 'web', node, from: NOW - spanMs, to: NOW });
      JSON.stringify(reply);
      times.push(performance.now() - start);
      const known = reply.points.filter(({ getsPerSec }) => getsPerSec !== null);
      count = known.length;
      expectSame(`Points over ${name} cover it`, count * reply.stepMs >= 0.99 * spanMs, true);
    }
    const note = `${count} points, median ${median(times).toFixed(0)} ms`;
    bench.report({ name: `Slowest read of ${name}`, value: Math.max(...times), unit: 'ms', limit: 200, note });
  }
}

function recording(bench: Bench): void {
  const { poll } = simulate(bench, 500);
  poll(NOW - MINUTE, NOW, POLL_MS);
  const rounds = poll(NOW, NOW + 10 * MINUTE, POLL_MS);
  const cpuMs = rounds.reduce((sum, round) => sum + round.cpuMs, 0);
  const times = rounds.map(({ ms }) => ms);
  bench.report({
    name: 'Recording 500 nodes every 2 s',
    value: (100 * cpuMs) / (10 * MINUTE),
    unit: '% of a core',
    limit: 2,
  });
  const note = `median ${median(times).toFixed(0)} ms, p99 ${percentile(times, 0.99).toFixed(0)} ms`;
  bench.report({ name: 'Longest round', value: Math.max(...times), unit: 'ms', limit: 250, note });
}

export const run: Suite = async (bench) => {
  recording(bench);
  steadyState(bench, 1);
  censusYear(bench, simulate(bench, 0).store, NOW);
  await reading(bench);
};
