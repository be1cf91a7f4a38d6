import { pacer } from '@/lib/jobs/pacer';
import { isFault } from '@/lib/model/fault';
import { type RoutingReply, RoutingScheme, type SchemeFit } from '@/lib/model/routing';
import type { KeyIndex } from '../index/key-index';
import { SLOT_MASK } from '../index/segment';
import type { PoolServer } from './pool';
import { BY_POSITION, routerOf } from './schemes';

const MAX_SAMPLE = 2000;
const MIN_SAMPLE = 30;
/** How much of the way from chance to a perfect match a scheme must go. Keys left by a resize keep it from the end. */
const MIN_AGREEMENT = 0.6;
const TIE_MARGIN = 0.02;

interface Sighting {
  key: Buffer;
  /** The position in the pool of the node that holds it; -1 for one that the application does not use. */
  server: number;
}

function sampleOf(index: KeyIndex, pool: PoolServer[]): Sighting[] {
  const positions = index.nodeIds.map((id) => pool.findIndex(({ node }) => node === id));
  const length = Math.min(index.rows, MAX_SAMPLE);
  return Array.from({ length }, (_, at) => Math.floor((at * index.rows) / length))
    .filter((row) => !index.isDeleted(row))
    .map((row) => ({
      key: index.name(row),
      server: positions[index.segmentOf(row).nodes[row & SLOT_MASK] as number] as number,
    }));
}

function countsOf(values: number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** With uneven weights even a wrong scheme is mostly right, so a match is judged against chance (Cohen's kappa). */
function agreementOf(chosen: number[], sample: Sighting[]) {
  const { length } = sample;
  const held = countsOf(sample.map(({ server }) => server));
  const chance = [...countsOf(chosen)].reduce((sum, [at, keys]) => sum + keys * (held.get(at) ?? 0), 0) / length ** 2;
  const ratio = sample.filter(({ server }, at) => server === chosen[at]).length / length;
  return { ratio, fits: length >= MIN_SAMPLE && chance < 1 && (ratio - chance) / (1 - chance) >= MIN_AGREEMENT };
}

/** Where a scheme goes by position, the node that holds most of a position's keys is the one that belongs there. */
function betterOrderOf(chosen: number[], sample: Sighting[], pool: PoolServer[]): string[] | null {
  if (sample.length < MIN_SAMPLE * pool.length) return null;
  const order = pool.map((_, position) => {
    const holders = countsOf(sample.filter((_key, at) => chosen[at] === position).map(({ server }) => server));
    return [...holders].sort((a, b) => b[1] - a[1])[0]?.[0] ?? -1;
  });
  const nodes = order.flatMap((at) => pool[at]?.node ?? []);
  const reordered = chosen.map((position) => order[position] as number);
  return new Set(nodes).size === pool.length && agreementOf(reordered, sample).fits ? nodes : null;
}

function fitOf(scheme: RoutingScheme, sample: Sighting[], pool: PoolServer[]): SchemeFit {
  const untried = { scheme, ratio: null, fits: false, order: null };
  if (sample.length === 0) return untried;
  try {
    const router = routerOf(scheme, pool);
    const chosen = sample.map(({ key }) => router(key, 0, key.length));
    const { ratio, fits } = agreementOf(chosen, sample);
    const order = !fits && BY_POSITION.includes(scheme) ? betterOrderOf(chosen, sample, pool) : null;
    return { scheme, ratio, fits, order };
  } catch (error) {
    if (isFault(error) && error.code === 'unsupported') return untried;
    throw error;
  }
}

type Fit = Pick<RoutingReply, 'suggested' | 'verdict' | 'sampled' | 'schemes'>;

/** Tries every scheme on keys taken evenly from a scan. */
export async function fitSchemes(index: KeyIndex, pool: PoolServer[]): Promise<Fit> {
  const [sample, pause] = [sampleOf(index, pool), pacer()];
  const tried: SchemeFit[] = [];
  for (const scheme of RoutingScheme.options) {
    tried.push(fitOf(scheme, sample, pool));
    await pause();
  }
  tried.sort((a, b) => (b.ratio ?? -1) - (a.ratio ?? -1));
  const best = tried.find(({ fits }) => fits)?.ratio ?? 0;
  const schemes = tried.map((fit) => ({ ...fit, fits: fit.fits && (fit.ratio ?? 0) >= best - TIE_MARGIN }));
  const [first, second] = schemes.filter(({ fits }) => fits);
  const verdict = sample.length < MIN_SAMPLE ? 'too-few' : second ? 'tie' : first ? 'fits' : 'none';
  return { verdict, suggested: first && !second ? first.scheme : null, sampled: sample.length, schemes };
}
