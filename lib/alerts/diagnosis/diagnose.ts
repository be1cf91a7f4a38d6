import {
  type BufferEvidence,
  type Diagnosis,
  type Evidence,
  mostlyFromDisk,
  type SlabEvidence,
} from '@/lib/model/diagnosis';
import type { EvictionEffect } from '@/lib/model/eviction-effect';
import { type Figure, ratio, sumKnown } from '@/lib/model/metrics';
import type { ClassChange } from './class-changes';
import { LEAST_BUFFER_BYTES } from './redis-record';

const MIN_EVICTIONS = 10;
const UNREAD_SHARE = 0.8;
const RECENT_SEC = 60;
/** How many times longer than the victims a class must keep unused items to count as idle. */
const IDLE_FACTOR = 3;
const MIN_IN_USE_SEC = 30;
/** A class with less of the evictions does not speak for the node. */
const NOTABLE_CLASS_SHARE = 0.1;
const BUFFER_SHARE = 0.25;
const NEVER_EXPIRING_SHARE = 0.5;

/** What changed on one node over a window, and how it stands at the end. */
export interface Changes
  extends Pick<
    Evidence,
    'windowSec' | 'evictions' | 'lostToPageMoves' | 'lostFromDisk' | 'usedBytes' | 'limitBytes' | 'automove' | 'policy'
  > {
  items: Figure;
  hits: Figure;
  misses: Figure;
  uptimeSec: Figure;
  classes: ClassChange[] | null;
  /** Redis's client buffers at their largest, and what they held as the window began. */
  buffers?: BufferEvidence & { bytesBefore: number };
  expiringKeys: Figure;
}

interface FromCensus {
  effect?: EvictionEffect | null;
  neverExpiringShare?: Figure;
  /** For a node that the census does not read: the most that evictions may cost on those that it does. */
  peersCost?: Figure;
}

export type Words = Required<Pick<Diagnosis, 'explanation' | 'advice' | 'commands'>>;

export interface Finding {
  cause: Diagnosis['cause'];
  evidence: Evidence;
  recentlyUsed: boolean;
  /** The best estimate of how long the victims had been idle. */
  idleSec: Figure;
  /** The most that the evictions may cost: without a census, as if every victim came back as a miss. */
  mostCost: Figure;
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

/** Client buffers are to blame when they hold much of the memory, or grew by half of what was evicted. */
export function buffersToBlame({ buffers, evictions, items, usedBytes, limitBytes }: Changes): boolean {
  if (!buffers || buffers.bytes < LEAST_BUFFER_BYTES) return false;
  if ((ratio(buffers.bytes, limitBytes) ?? 0) >= BUFFER_SHARE) return true;
  const evictedBytes = evictions * (ratio(usedBytes, items) ?? 0);
  return buffers.bytes - buffers.bytesBefore >= Math.max(LEAST_BUFFER_BYTES, evictedBytes / 2);
}

function causeOf(evidence: Evidence): Diagnosis['cause'] {
  if (evidence.evictions < MIN_EVICTIONS) return 'unknown';
  if (evidence.clientBuffers) return 'client-buffers';
  if ((evidence.neverExpiringShare ?? 0) >= NEVER_EXPIRING_SHARE) return 'no-expiry';
  if (evidence.policy !== null || mostlyFromDisk(evidence)) return 'capacity';
  // First, because a starved class also evicts its items before anyone reads them.
  if (evidence.donor || mostlyPageMoves(evidence)) return 'slab-imbalance';
  if (!evidence.slab) return 'unknown';
  return (evidence.unreadShare ?? 0) >= UNREAD_SHARE ? 'unread-writes' : 'capacity';
}

/** Redis does not tell a victim's idle time. Where it evicts the idlest, that is about the time to replace them all. */
function idleByTurnover({ policy, items, expiringKeys, uptimeSec }: Changes, evictionsPerSec: number): Figure {
  if (!policy || !/-l[rf]u$/.test(policy)) return null;
  const turnoverSec = ratio(policy.startsWith('volatile-') ? expiringKeys : items, evictionsPerSec);
  return turnoverSec === null ? null : Math.min(turnoverSec, uptimeSec ?? turnoverSec);
}

/** The youngest victims that memcached tells of. It tells nothing of those lost to page moves or from disk. */
function idleByClass(evicting: ClassChange[], evidence: Evidence): number[] {
  if (!evidence.slab || mostlyPageMoves(evidence) || mostlyFromDisk(evidence)) return [];
  const least = NOTABLE_CLASS_SHARE * evidence.slab.evictions;
  return evicting.flatMap(({ evictions, victimIdleSec }) => (evictions >= least ? (victimIdleSec ?? []) : []));
}

function neverExpiringOf({ policy, items, expiringKeys }: Changes, byCensus: Figure): Figure {
  if (!policy?.startsWith('volatile-')) return null;
  const expiring = ratio(expiringKeys, items);
  return byCensus ?? (expiring === null ? null : Math.max(0, 1 - expiring));
}

export function diagnoseEvictions(changes: Changes, fromCensus: FromCensus = {}): Finding {
  const { effect, neverExpiringShare = null, peersCost } = fromCensus;
  const { items, hits, misses, uptimeSec, classes, buffers, expiringKeys, ...figures } = changes;
  const censusIdleSec = effect?.victimIdleSec ?? null;
  const redis = figures.policy !== null;
  const evicting = (classes ?? []).filter(({ evictions }) => evictions > 0);
  const counted = evicting.reduce((sum, { evictions }) => sum + evictions, 0);
  const starved = counted >= MIN_EVICTIONS ? largest(evicting, ({ evictions }) => evictions) : undefined;
  const evictionsPerSec = ratio(figures.evictions, figures.windowSec) ?? 0;
  const unreadShare = starved ? ratio(sumKnown(evicting.map(({ unread }) => unread)), counted) : null;
  const evidence: Evidence = {
    ...figures,
    evictionsPerSec,
    victimIdleSec: redis ? censusIdleSec : (starved?.victimIdleSec ?? null),
    unreadShare: unreadShare === null ? null : Math.min(1, unreadShare),
    turnoverSec: ratio(items, evictionsPerSec),
    slab: starved ? evidenceOf(starved, 0) : null,
    donor: starved ? donorFor(starved, classes ?? []) : null,
    hitRatioCost: effect?.hitRatioCost ?? null,
    leastCost: effect?.leastCost ?? null,
    neverExpiringShare: neverExpiringOf(changes, neverExpiringShare),
    clientBuffers: buffers && buffersToBlame(changes) ? { bytes: buffers.bytes, client: buffers.client } : undefined,
  };
  const cause = causeOf(evidence);
  const ages = [...idleByClass(evicting, evidence), ...(censusIdleSec === null ? [] : [censusIdleSec])];
  const idleSec = ages.length ? Math.min(...ages) : idleByTurnover(changes, evictionsPerSec);
  // Under any policy, victims cannot be long idle where every key is replaced within a minute.
  const lastUseSec = redis ? (hits ? (censusIdleSec ?? evidence.turnoverSec) : null) : evidence.victimIdleSec;
  const wanted = cause !== 'unknown' && cause !== 'unread-writes';
  const ifAllReturn =
    hits === null || misses === null ? null : (ratio(Math.min(misses, figures.evictions), hits + misses) ?? 0);
  const ceilings = [ifAllReturn, effect?.mostCost, peersCost].flatMap((cost) => cost ?? []);
  return {
    cause,
    evidence,
    recentlyUsed: wanted && lastUseSec !== null && lastUseSec < RECENT_SEC,
    idleSec,
    mostCost: ceilings.length ? Math.min(...ceilings) : null,
  };
}
