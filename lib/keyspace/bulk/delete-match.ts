import type { JobPlan, JobRun } from '@/lib/jobs/job-run';
import { throttle } from '@/lib/jobs/throttle';
import { type DeletionResult, type MatchDeletion, partsOfMatch, SAMPLE_KEYS } from '@/lib/model/deletion';
import { Fault, isFault } from '@/lib/model/fault';
import { clippedNameOf } from '@/lib/model/key-name';
import type { Match } from '@/lib/model/keys';
import type { Figure } from '@/lib/model/metrics';
import { sumHoldings } from '@/lib/model/not-cache';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { siteMatcher } from '@/lib/naming/frameworks/site-matcher';
import { isWildcardsAlone, parseGlob } from '@/lib/naming/glob';
import { matcherOf } from '@/lib/naming/matcher';
import { notCacheAmong } from '../not-cache/among-matches';
import { type Deletion, deleteOnNode } from '../removal/delete-on-node';
import type { Scans } from '../scanning/scans';
import { requireConfirmation, requireDatabase, requireWholeCluster } from '../targeting/targets';
import { listMatches, listOnNodes, type Matches, NAMES_BUDGET_BYTES, type Search, shareOf } from './list-matches';
import { markersAmong } from './markers-among';

const BATCH = 1000;
/** Under a rate limit, a batch is this share of a second's keys, so that the load is even. */
const BATCHES_PER_SEC = 10;
const SPARE_PASSES = 2;

function requireNarrow(match: Match): void {
  const { kind, pattern } = partsOfMatch(match);
  if (pattern && !(kind === 'glob' && isWildcardsAlone(parseGlob(pattern)))) return;
  throw new Fault('bad-request', 'An empty match, or wildcards alone, would delete every key. To do that, flush.');
}

const sumOf = (figures: Figure[]): Figure =>
  figures.reduce((sum, figure) => (sum === null || figure === null ? null : sum + figure), 0);

/** Some names of each node. */
function sampleOf(listings: Matches[]): string[] {
  const firsts = listings.map(({ names }) => names.batches(SAMPLE_KEYS).next().value ?? []);
  const inTurns = Array.from({ length: SAMPLE_KEYS }, (_, at) => firsts.flatMap((names) => names[at] ?? []));
  return inTurns.flat().slice(0, SAMPLE_KEYS).map(clippedNameOf).sort();
}

async function measure({ node, names, count }: Matches, db: number | undefined, job: JobRun): Promise<Figure> {
  let bytes: Figure = names.size === count ? 0 : null;
  for (const batch of names.batches(BATCH)) {
    if (bytes === null) break;
    job.signal.throwIfAborted();
    const facts = await node.cache.describeKeys(batch, { db, facts: ['bytes'] });
    bytes = sumOf([bytes, ...facts.map((fact) => (fact ? fact.bytes : 0))]);
    job.progress.done += batch.length;
  }
  return bytes;
}

/** One name that the protocol cannot address refuses its whole batch, unsent. Resolves with that refusal, if any. */
async function deleteAddressable(node: WatchedNode, keys: Buffer[], deletion: Deletion): Promise<Fault | undefined> {
  try {
    await deleteOnNode(node, keys, deletion);
  } catch (error) {
    if (!isFault(error, 'bad-request')) throw error;
    if (keys.length === 1) return error;
    const half = keys.length >> 1;
    const refusal = await deleteAddressable(node, keys.slice(0, half), deletion);
    return (await deleteAddressable(node, keys.slice(half), deletion)) ?? refusal;
  }
}

/** Lists every primary afresh, then deletes the matches, or in a dry run only counts them. */
export function deleteMatch(
  cluster: WatchedCluster,
  scans: Scans,
  { match, db, dryRun, keysPerSec, confirm }: MatchDeletion,
  budgetBytes = NAMES_BUDGET_BYTES,
): JobPlan {
  if (!('drupalSite' in match)) requireNarrow(match);
  requireDatabase(cluster, db);
  const nodes = cluster.primaries;
  const matcher = 'drupalSite' in match ? siteMatcher(match.drupalSite) : matcherOf(match);
  const search: Search = { matcher, db, budgetBytes: shareOf(budgetBytes, nodes) };
  if (!dryRun) requireConfirmation(cluster, confirm);
  const { layout } = cluster.topology;
  const result: DeletionResult = { matched: 0, deleted: 0, bytes: null, sample: [] };

  async function preview(job: JobRun, listings: Matches[]): Promise<void> {
    await job.onNodes(listings, async (found, tally) => {
      tally.count = found.count;
      await markersAmong(found, { setting: cluster.settings.keyLayout, db }, job, (marker) => {
        result.markers ??= { count: 0, sample: [] };
        if (++result.markers.count <= SAMPLE_KEYS) result.markers.sample.push(marker);
      });
      const holdings = await notCacheAmong(found, db, job.signal);
      if (holdings.length > 0) result.notCache = sumHoldings([...(result.notCache ?? []), ...holdings]);
      if (found.failure) throw found.failure;
      found.bytes ??= await measure(found, db, job);
    });
    result.bytes = sumOf(listings.map(({ bytes }) => bytes));
  }

  async function remove(job: JobRun, listings: Matches[]): Promise<void> {
    const awaitTurn = throttle(keysPerSec, job.signal);
    const batchKeys = Math.min(BATCH, Math.ceil((keysPerSec ?? Infinity) / BATCHES_PER_SEC));
    const onDeleted = (holder: WatchedNode, count: number) => {
      job.addCount(holder.id, count);
      result.deleted += count;
    };
    await job.onNodes(listings, async (first) => {
      job.addCount(first.id, 0);
      let refusal: Fault | undefined;
      let found = first;
      for (let passes = Math.ceil(first.count / (first.names.size || 1)) + SPARE_PASSES; passes > 0; passes--) {
        for (const batch of found.names.batches(batchKeys)) {
          await awaitTurn(batch.length);
          refusal = (await deleteAddressable(first.node, batch, { cluster, scans, db, onDeleted })) ?? refusal;
          job.progress.done += batch.length;
        }
        if (found.failure || refusal) throw found.failure ?? refusal;
        const left = found.count - found.names.size;
        if (left === 0) return;
        found = await listMatches(first.node, search, { signal: job.signal, progress: { done: 0, total: null } });
        result.matched += Math.max(0, found.count - left);
        job.progress.total = result.matched;
      }
      throw new Fault('busy', 'Matching keys are written as fast as they are deleted, so some remain.');
    });
  }

  return {
    kind: dryRun ? 'deletion-preview' : 'deletion',
    cluster: cluster.id,
    needs: 'inspector',
    result: () => ({ ...result }),
    run: async (job) => {
      const listings = await listOnNodes(nodes, search, job);
      result.matched = listings.reduce((sum, { count }) => sum + count, 0);
      result.bytes = sumOf(listings.map(({ bytes }) => bytes));
      result.sample = sampleOf(listings);
      Object.assign(job.progress, { step: dryRun ? 'measuring' : 'deleting', done: 0, total: result.matched });
      await (dryRun ? preview : remove)(job, listings);
      await requireWholeCluster(cluster, layout);
    },
  };
}
