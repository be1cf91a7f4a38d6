import type { EvictionEffect } from '@/lib/model/eviction-effect';
import type { Figure } from '@/lib/model/metrics';
import type { NodeCensus } from '../node-census';
import { effectOf, noteRecent } from './effect';
import { fadeEvidence, learnLarger, learnSmaller, tallyOf } from './evidence';
import { advance, startGhosts } from './ghosts';
import { type Interval, intervalOf, rowsOf } from './interval';
import { pack, type Row } from './rows';
import {
  addTo,
  decode,
  emptyTally,
  encode,
  type Latest,
  MAX_DEPTH,
  noEvidence,
  nothingRecent,
  type State,
  type Tally,
} from './state';

/** Past this share of the keys evicted between two censuses, too many come and go unseen. */
const MAX_TURNOVER = 0.75;

/** Whether nearly every key that is stored is a known ghost, so that no ghost worth knowing is missing. */
function explainsArrivals({ arrivals, returns, misses, reads }: Tally): boolean {
  const unexplained = 1 - returns / arrivals;
  return arrivals >= 100 && unexplained <= 0.15 && unexplained * misses <= 0.01 * reads;
}

/** What one node's censuses, each compared with the one before, say of its evictions. */
export class Turnover {
  /** For `curveOf` to read. */
  readonly state: State;

  constructor(saved?: Uint8Array) {
    this.state = decode(saved);
  }

  add(census: NodeCensus): void {
    const { state } = this;
    const { latest } = state;
    const { takenAt, slice, counters, usedBytes, limitBytes, policy, keys } = census;
    if (takenAt === latest?.takenAt) return;
    const isSameCache = latest?.limitBytes === limitBytes && latest.policy === policy;
    if (!isSameCache) state.recent = nothingRecent();
    const residents = latest && takenAt > latest.takenAt ? this.compare(latest, census) : null;
    const rows = residents ?? rowsOf(census);
    if (!residents || !isSameCache) state.ghosts = startGhosts(rows);
    // The interval in which the limit changed tells what that evicted, but nothing of either size.
    if (!isSameCache) state.evidence = noEvidence();
    state.evidence.censuses++;
    state.evidence.since ??= takenAt;
    state.latest = {
      takenAt,
      share: slice.share,
      table: slice.table,
      counters: { ...counters },
      usedBytes,
      limitBytes,
      policy,
      slabs: new Set(keys.map((key) => key.slab)).size,
      residents: pack(rows),
    };
  }

  save(): Uint8Array {
    return encode(this.state);
  }

  /** How long the node takes to evict as many keys as it holds. null while it evicts none. */
  get turnoverSec(): Figure {
    const { latest, recent } = this.state;
    if (!latest?.residents.hash.length || recent.all.evictions < 0.5) return null;
    return (latest.residents.hash.length / latest.share / recent.all.evictions) * recent.all.seconds;
  }

  get effect(): EvictionEffect | null {
    const { latest, recent } = this.state;
    return latest && effectOf(recent, latest.takenAt);
  }

  /** Gives the census's rows, or null where the ghosts must start again. The evidence outlasts them. */
  private compare(latest: Latest, census: NodeCensus): Row[] | null {
    const { state } = this;
    const { slice } = census;
    const isWhole = slice.share === 1 && latest.share === 1;
    const isCovered = (row: Row) => isWhole || slice.covers(row.place);
    const interval = intervalOf(latest, census, isCovered, state.recent.departures);
    const { before, counts, departed, victims } = interval;
    fadeEvidence(state.evidence, interval);

    const isEmptied = departed - (counts ? victims.length : 0) > before.length / 2;
    if (isEmptied || (!isWhole && slice.table !== latest.table)) {
      state.recent = nothingRecent();
      return null;
    }
    // The part by which a slice widened has no ghosts, and its keys did not arrive.
    const keptShare = latest.share * (before.length / latest.residents.hash.length || 1);
    if (slice.share > 1.2 * keptShare) return null;

    state.evidence.outrun = (counts?.evictions ?? 0) * slice.share > MAX_TURNOVER * Math.max(1, before.length);
    if (!state.evidence.outrun) {
      this.learn(interval, census, isCovered);
      return interval.after;
    }
    const tally = tallyOf(interval, []);
    noteRecent(state.recent, interval, tally, false);
    state.recent.watched = emptyTally();
    // The hit ratio still counts, but one gap must not make all evictions look unseen.
    addTo(state.evidence.today, { ...tally, departed: tally.evictions });
    return null;
  }

  private learn(interval: Interval, census: NodeCensus, isCovered: (row: Row) => boolean): void {
    const { evidence, recent, ghosts: earlier } = this.state;
    const { ghosts, returns } = advance(earlier, interval, isCovered);
    this.state.ghosts = ghosts;
    if (!interval.counts) return;

    const tally = { ...tallyOf(interval, returns), grownDepth: Math.max(0, ghosts.covered - earlier.covered) };
    tally.coveredArrivals = tally.arrivals * Math.min(1, earlier.covered);
    noteRecent(recent, interval, tally, earlier.passed > 0);
    if (explainsArrivals(recent.watched)) ghosts.covered = MAX_DEPTH;

    // The misses of a cache that is filling say nothing of the full one, whether that comes before or after.
    const hasEvicted = evidence.today.evictions >= 1;
    if (hasEvicted && ghosts.passed === 0 && tally.grownKeys > tally.arrivals / 2) return;
    if (!hasEvicted && tally.evictions > 0 && evidence.today.grownKeys > 0) {
      Object.assign(evidence, noEvidence());
    }
    addTo(evidence.today, tally);
    learnLarger(evidence, interval, returns, earlier.passed > 0 ? earlier.covered : 0);
    learnSmaller(evidence, interval, returns, census);
  }
}
