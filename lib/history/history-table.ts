import type { Database } from '@/lib/store/database';
import { pack, unpack } from './packing';
import { COLUMNS, type Figures, type Row } from './rollup';
import { RAW, slotOf, type Tier } from './tiers';

/** Rows are in order of time, so one series is found by a seek in each slot. */
const SLOTS = `WITH RECURSIVE slots (n) AS (
  SELECT CAST(:first AS INTEGER) UNION ALL SELECT n + 1 FROM slots WHERE n < :last)`;
const PRUNED_AT_ONCE = 2000;
const LAYOUT = JSON.stringify(COLUMNS);

interface Stored {
  slot: number;
  offset_ms: number;
  layout: number;
  figures: Uint8Array;
}

const slotsOf = (tier: Tier, series: number, from: number, to: number) => ({
  tier: tier.id,
  series,
  first: slotOf(tier, from),
  last: slotOf(tier, to),
});

/** The rows of every tier. It remembers layouts, so it must not outlive a transaction that failed. */
export class HistoryTable {
  /** For each layout, where it has each of today's columns. */
  private readonly places = new Map<number, number[]>();
  private layout: number | undefined;
  private readonly statements;

  constructor(private readonly database: Database) {
    for (const { id, columns } of database.prepare('SELECT id, columns FROM history_layouts').all()) {
      const names: string[] = JSON.parse(columns);
      const places = COLUMNS.map((name) => names.indexOf(name));
      if (columns === LAYOUT) this.layout = id;
      else this.places.set(id, places);
    }
    this.statements = {
      put: database.prepare('INSERT OR REPLACE INTO history VALUES (?, ?, ?, ?, ?, ?)'),
      get: database.prepare('SELECT layout, figures FROM history WHERE tier = ? AND slot = ? AND series = ?'),
      read: database.prepare(
        `${SLOTS} SELECT slot, offset_ms, layout, figures
         FROM slots CROSS JOIN history ON tier = :tier AND slot = n AND series = :series`,
      ),
      remove: database.prepare(
        `${SLOTS} DELETE FROM history WHERE tier = :tier AND slot IN slots AND series = :series`,
      ),
      prune: database.prepare(
        `DELETE FROM history WHERE tier = :tier AND slot < coalesce(
           (SELECT slot + 1 FROM history WHERE tier = :tier AND slot < :kept ORDER BY slot LIMIT 1 OFFSET ${PRUNED_AT_ONCE}),
           :kept)`,
      ),
    };
  }

  private figuresOf({ layout, figures }: Stored): Figures | null {
    const stored = unpack(figures);
    if (!stored || layout === this.layout) return stored;
    return this.places.get(layout)?.map((place) => stored[place] ?? Number.NaN) ?? null;
  }

  put(tier: Tier, series: number, { time, figures }: Row): void {
    this.layout ??= Number(
      this.database.prepare('INSERT INTO history_layouts (columns) VALUES (?)').run(LAYOUT).lastInsertRowid,
    );
    const bytes = pack(figures, tier === RAW);
    this.statements.put.run(tier.id, slotOf(tier, time), series, time % tier.slotMs, this.layout, bytes);
  }

  get(tier: Tier, series: number, time: number): Figures | null {
    const stored: Stored | undefined = this.statements.get.get(tier.id, slotOf(tier, time), series);
    return stored ? this.figuresOf(stored) : null;
  }

  /** The samples from `from` to `to`, or the rollups that overlap that time. A row that makes no sense is a gap. */
  read(tier: Tier, series: number, from: number, to: number): Row[] {
    if (from > to) return [];
    const rows: Row[] = [];
    for (const stored of this.statements.read.all(slotsOf(tier, series, from, to)) as Stored[]) {
      const [time, figures] = [stored.slot * tier.slotMs + stored.offset_ms, this.figuresOf(stored)];
      if (figures && time <= to && (time >= from || tier !== RAW)) rows.push({ time, figures });
    }
    return rows.sort((a, b) => a.time - b.time);
  }

  remove(tier: Tier, series: number, from: number, to: number): void {
    this.statements.remove.run(slotsOf(tier, series, from, to));
  }

  /** Removes the oldest rows before `time`, but only so many that a backlog stalls nothing. */
  prune(tier: Tier, time: number): void {
    this.statements.prune.run({ tier: tier.id, kept: slotOf(tier, time) });
  }
}
