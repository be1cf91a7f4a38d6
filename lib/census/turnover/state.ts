import { deserialize, serialize } from 'node:v8';
import { z } from 'zod';
import { Figure } from '@/lib/model/metrics';
import { Columns, pack } from './rows';

/** The sizes on the curve, as multiples of today's limit. */
export const SMALLER = [0.5, 0.75];
export const LARGER = [1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.25, 3.5, 3.75, 4];
export const MAX_DEPTH = 3;

const VERSION = 1;

/** Sums over the intervals between censuses, in which the older ones count for less. */
const Tally = z.object({
  seconds: z.number(),
  // Of the whole node:
  reads: z.number(),
  misses: z.number(),
  sets: z.number(),
  evictions: z.number(),
  /** Keys that were stored while absent, and keys that left before their expiry, by the slice. */
  stored: z.number(),
  departed: z.number(),
  /** Reads that a smaller cache would have missed. */
  lost: z.number(),
  // Of the slice:
  arrivals: z.number(),
  returns: z.number(),
  /** The returns that twice the memory would have saved, and the arrivals times the share of it that the ghosts covered. */
  nearReturns: z.number(),
  coveredArrivals: z.number(),
  victims: z.number(),
  grownKeys: z.number(),
  grownDepth: z.number(),
});
export type Tally = z.infer<typeof Tally>;

const FIELDS = Tally.keyof().options;

export const emptyTally = (): Tally => Object.fromEntries(FIELDS.map((field) => [field, 0])) as Tally;

export function addTo(tally: Tally, more: Tally): void {
  for (const field of FIELDS) tally[field] += more[field];
}

export function fade(tally: Tally, kept: number): void {
  for (const field of FIELDS) tally[field] *= kept;
}

/** What the next census is compared with. */
const Latest = z.object({
  takenAt: z.number(),
  share: z.number(),
  table: z.string(),
  counters: z.object({ hits: Figure, misses: Figure, sets: Figure, evictions: Figure }),
  usedBytes: Figure,
  limitBytes: Figure,
  policy: z.string().nullable(),
  /** The slab classes in use, each of which takes a page at least. */
  slabs: z.number(),
  residents: Columns,
});
export type Latest = z.infer<typeof Latest>;

const Ghosts = z.object({
  /** The newest first. */
  rows: Columns,
  /** How many of them the latest census added. */
  newest: z.number(),
  /** Down to this depth, no ghost is missing for having left before the censuses began. */
  covered: z.number(),
  /** All that was evicted, in multiples of today's memory. */
  passed: z.number(),
  /** How soon the keys that left before the censuses began will have expired. */
  completeInSec: z.number().or(z.literal(Number.POSITIVE_INFINITY)),
});
export type Ghosts = z.infer<typeof Ghosts>;

/** What the curve rests on. */
const Evidence = z.object({
  censuses: z.number(),
  since: Figure,
  today: Tally,
  /** One for each size, over the intervals that could tell of it. */
  smaller: z.array(Tally).length(SMALLER.length),
  larger: z.array(Tally).length(LARGER.length),
  /** `returns` has a sum for each of the larger sizes. */
  namespaces: z.map(z.string(), z.object({ arrivals: z.number(), returned: z.number(), returns: z.array(z.number()) })),
  /** Whether the cache replaced most of its keys between the last two censuses. */
  outrun: z.boolean(),
});
export type Evidence = z.infer<typeof Evidence>;

/** The keys that lately left before their expiry, by idle time, and how many the eviction counter accounts for. */
const Departures = z.object({ idle: z.map(z.number(), z.number()), expected: z.number() });
export type Departures = z.infer<typeof Departures>;

/** What the effect of evictions rests on: a much shorter past than the curve's. */
const Recent = z.object({
  departures: Departures,
  all: Tally,
  /** The intervals in which returns could be seen. */
  watched: Tally,
  /** Victims by the logarithm of their idle time, and by namespace. */
  idle: z.map(z.number(), z.number()),
  victims: z.map(z.string(), z.number()),
});
export type Recent = z.infer<typeof Recent>;

const State = z.object({
  version: z.literal(VERSION),
  latest: Latest.nullable(),
  ghosts: Ghosts,
  evidence: Evidence,
  recent: Recent,
});
export type State = z.infer<typeof State>;

export const noGhosts = (completeInSec = Number.POSITIVE_INFINITY): Ghosts => ({
  rows: pack([]),
  newest: 0,
  covered: 0,
  passed: 0,
  completeInSec,
});

export const noEvidence = (): Evidence => ({
  censuses: 0,
  since: null,
  today: emptyTally(),
  smaller: SMALLER.map(emptyTally),
  larger: LARGER.map(emptyTally),
  namespaces: new Map(),
  outrun: false,
});

export const nothingRecent = (): Recent => ({
  departures: { idle: new Map(), expected: 0 },
  all: emptyTally(),
  watched: emptyTally(),
  idle: new Map(),
  victims: new Map(),
});

export const encode = (state: State): Uint8Array => serialize(state);

/** All of it can be learnt again, so what cannot be read is a fresh start and no error. */
export function decode(saved?: Uint8Array): State {
  try {
    if (saved) return State.parse(deserialize(Uint8Array.from(saved)));
  } catch {}
  return { version: VERSION, latest: null, ghosts: noGhosts(), evidence: noEvidence(), recent: nothingRecent() };
}
