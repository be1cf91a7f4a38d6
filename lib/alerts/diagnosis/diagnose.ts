import { type Diagnosis, type Evidence, mostlyFromDisk, type SlabEvidence } from '@/lib/model/diagnosis';
import { type Figure, ratio, sumKnown } from '@/lib/model/metrics';
import type { ClassChange } from './class-changes';

const MIN_EVICTIONS = 10;
const UNREAD_SHARE = 0.8;
const RECENT_SEC = 60;
/** How many times longer than the victims a class must keep unused items to count as idle. */
const IDLE_FACTOR = 3;
const MIN_IN_USE_SEC = 30;

/** What changed on one node over a window, and how it stands at the end. */
export interface Changes
  extends Pick<
    Evidence,
    'windowSec' | 'evictions' | 'lostToPageMoves' | 'lostFromDisk' | 'usedBytes' | 'limitBytes' | 'automove' | 'policy'
  > {
  items: Figure;
  hits: Figure;
  classes: ClassChange[] | null;
}

export interface Finding {
  cause: Diagnosis['cause'];
  evidence: Evidence;
  recentlyUsed: boolean;
}

const largest = <Item>(items: Item[], size: (item: Item) => number): Item | undefined =>
  items.toSorted((a, b) => size(b) - size(a))[0];

function idlePagesOf(slab: ClassChange, victimIdleSec: Figure): number {
  const { pages, chunksPerPage, oldestIdleSec } = slab;
  if (chunksPerPage === 0) return 0;
  // Times are whole seconds, so a victim of 0 s may have been idle for nearly one.
  const idleAfter = victimIdleSec === null ? Number.POSITIVE_INFINITY : IDLE_FACTOR * (victimIdleSec + 1);
  let stale = 0;
  if (oldestIdleSec !== null && oldestIdleSec >= idleAfter) {
    // One old item says little of the rest, so every recent use is taken to be of a different item.
    const inUse = (slab.usesPerSec ?? 0) * Math.min(oldestIdleSec, Math.max(idleAfter, MIN_IN_USE_SEC));
    stale = pages - Math.ceil(inUse / chunksPerPage);
  }
  // memcached never takes a class's last page.
  return Math.max(0, Math.min(pages - 1, Math.max(stale, Math.floor(slab.freeChunks / chunksPerPage))));
}

function evidenceOf({ id, chunkBytes, pages, evictions, oldestIdleSec }: ClassChange, idlePages: number): SlabEvidence {
  return { id, chunkBytes, pages, idlePages, evictions, oldestIdleSec };
}

/** The class with the most pages to give, if all that could be given would grow the starved class by half. */
function donorFor(starved: ClassChange, classes: ClassChange[]): SlabEvidence | null {
  const others = classes
    .filter((slab) => slab !== starved)
    .map((slab) => evidenceOf(slab, idlePagesOf(slab, starved.victimIdleSec)));
  const spare = others.reduce((sum, { idlePages }) => sum + idlePages, 0);
  return spare >= Math.max(2, starved.pages / 2) ? (largest(others, ({ idlePages }) => idlePages) ?? null) : null;
}

export const mostlyPageMoves = ({ lostToPageMoves, evictions }: Evidence): boolean =>
  (lostToPageMoves ?? 0) > evictions / 2;

function causeOf(evidence: Evidence): Diagnosis['cause'] {
  if (evidence.evictions < MIN_EVICTIONS) return 'unknown';
  if (evidence.policy !== null || mostlyFromDisk(evidence)) return 'capacity';
  // First, because a starved class also evicts its items before anyone reads them.
  if (evidence.donor || mostlyPageMoves(evidence)) return 'slab-imbalance';
  if (!evidence.slab) return 'unknown';
  return (evidence.unreadShare ?? 0) >= UNREAD_SHARE ? 'unread-writes' : 'capacity';
}

export function diagnoseEvictions({ items, hits, classes, ...figures }: Changes): Finding {
  const evicting = (classes ?? []).filter(({ evictions }) => evictions > 0);
  const counted = evicting.reduce((sum, { evictions }) => sum + evictions, 0);
  const starved = counted >= MIN_EVICTIONS ? largest(evicting, ({ evictions }) => evictions) : undefined;
  const evictionsPerSec = ratio(figures.evictions, figures.windowSec) ?? 0;
  const unreadShare = starved ? ratio(sumKnown(evicting.map(({ unread }) => unread)), counted) : null;
  const evidence: Evidence = {
    ...figures,
    evictionsPerSec,
    victimIdleSec: starved?.victimIdleSec ?? null,
    unreadShare: unreadShare === null ? null : Math.min(1, unreadShare),
    turnoverSec: ratio(items, evictionsPerSec),
    slab: starved ? evidenceOf(starved, 0) : null,
    donor: starved ? donorFor(starved, classes ?? []) : null,
  };
  const cause = causeOf(evidence);
  // Redis does not tell a victim's idle time, but it cannot be long where every key is replaced within a minute.
  const idleSec = figures.policy !== null && hits ? evidence.turnoverSec : evidence.victimIdleSec;
  const wanted = cause === 'capacity' || cause === 'slab-imbalance';
  return { cause, evidence, recentlyUsed: wanted && idleSec !== null && idleSec < RECENT_SEC };
}
