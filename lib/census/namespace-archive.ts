import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { z } from 'zod';
import { DAY, HOUR, LONGEST_KEPT_MS, MINUTE } from '@/lib/history/tiers';
import { Figure } from '@/lib/model/metrics';
import type { Store } from '@/lib/store/store';
import type { Estimate } from './estimate';
import type { DatedEstimate } from './growth';

/**
 * A census is filed under the coarsest tier in whose slot it is the first, and each tier keeps its newest rows. So the
 * size is bounded at any pace, and a wrong clock removes nothing. A tier's place here names it in the database.
 */
const TIERS = [
  { slotMs: 1, rows: 300 },
  { slotMs: MINUTE, rows: 300 },
  { slotMs: 10 * MINUTE, rows: 300 },
  { slotMs: HOUR, rows: 330 },
  { slotMs: DAY / 2, rows: 800 },
];
const MOST_POINTS = 300;

const Count = z.number();
/** Unaccounted bytes, `unlistedBelow`, and of each namespace its keys, bytes, bytes without a TTL and standard error. */
const Stored = z.tuple([Figure, Count, z.array(z.tuple([z.string(), Count, Count, Count, Count]))]);

function encode({ unaccountedBytes, unlistedBelow, namespaces }: Estimate): Buffer {
  const stored: z.infer<typeof Stored> = [
    unaccountedBytes,
    unlistedBelow,
    namespaces.map(({ namespace, keys, bytes, neverExpiringBytes, variance }) => {
      return [namespace, keys, bytes, neverExpiringBytes, Math.round(Math.sqrt(variance))];
    }),
  ];
  return deflateRawSync(JSON.stringify(stored));
}

/** A row that makes no sense is a gap. */
function decode(time: number, bytes: Uint8Array): DatedEstimate[] {
  try {
    const [unaccountedBytes, unlistedBelow, rows] = Stored.parse(JSON.parse(inflateRawSync(bytes).toString()));
    const namespaces = rows.map(([namespace, keys, bytes, neverExpiringBytes, error]) => {
      return { namespace, keys, bytes, neverExpiringBytes, variance: error ** 2 };
    });
    return [{ time, unaccountedBytes, unlistedBelow, namespaces }];
  } catch {
    return [];
  }
}

/** The first, and the last of each of `MOST_POINTS` even steps. */
function thinned<Row extends { time: number }>(rows: Row[]): Row[] {
  if (rows.length <= MOST_POINTS) return rows;
  const [from = 0, to = 0] = [rows[0]?.time, rows.at(-1)?.time];
  const stepOf = (row: Row | undefined) => row && Math.ceil(((MOST_POINTS - 1) * (row.time - from)) / (to - from));
  return rows.filter((row, at) => at === 0 || stepOf(row) !== stepOf(rows[at + 1]));
}

/** Each cluster's memory by namespace over time, ever thinner towards the past. */
export class NamespaceArchive {
  constructor(private readonly store: Store) {}

  /** The time of the last census up to `time`. */
  lastUpTo(cluster: string, time: number): number | null {
    const sql = 'SELECT max(time) AS time FROM namespace_history WHERE cluster = ? AND time <= ?';
    return this.store.read(() => this.store.database.prepare(sql).get(cluster, time).time);
  }

  /** Never throws. */
  record(cluster: string, time: number, estimate: Estimate): void {
    this.store.write('the history of namespaces', () => {
      const { database } = this.store;
      const before = this.lastUpTo(cluster, time) ?? -Infinity;
      const tier = TIERS.findLastIndex(({ slotMs }) => Math.floor(before / slotMs) < Math.floor(time / slotMs));
      if (tier < 0) return;
      database
        .prepare(
          `DELETE FROM namespace_history WHERE id IN (
             SELECT id FROM namespace_history WHERE cluster = ? AND tier = ? ORDER BY time DESC LIMIT -1 OFFSET ?)`,
        )
        .run(cluster, tier, (TIERS[tier]?.rows ?? 1) - 1);
      database
        .prepare('INSERT INTO namespace_history (cluster, time, tier, estimate) VALUES (?, ?, ?, ?)')
        .run(cluster, time, tier, encode(estimate));
    });
  }

  read(cluster: string, from: number, to: number): DatedEstimate[] {
    const sql = 'SELECT time, estimate FROM namespace_history WHERE cluster = ? AND time BETWEEN ? AND ? ORDER BY time';
    const rows: { time: number; estimate: Uint8Array }[] = this.store.read(() =>
      this.store.database.prepare(sql).all(cluster, from, to),
    );
    return thinned(rows).flatMap(({ time, estimate }) => decode(time, estimate));
  }

  /** Removes the clusters that have had no census for as long as history is kept, but for those `watched`. */
  pruneGone(watched: string[], time: number): void {
    this.store.write('the removal of old censuses', () => {
      const { database } = this.store;
      const sql = 'SELECT cluster FROM namespace_history GROUP BY cluster HAVING max(time) < ?';
      for (const { cluster } of database.prepare(sql).all(time - LONGEST_KEPT_MS)) {
        if (watched.includes(cluster)) continue;
        database.prepare('DELETE FROM namespace_history WHERE cluster = ?').run(cluster);
        database.prepare('DELETE FROM turnovers WHERE cluster = ?').run(cluster);
      }
    });
  }
}
