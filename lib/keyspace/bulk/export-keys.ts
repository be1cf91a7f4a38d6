import type { Copied } from '@/lib/engines/key-writer';
import type { Jobs } from '@/lib/jobs/jobs';
import { EXPORT_OUTCOME, type ExportOutcome } from '@/lib/model/export-outcome';
import { Fault, isFault, problemOf } from '@/lib/model/fault';
import { clippedNameOf } from '@/lib/model/key-name';
import { type ExportQuery, MAX_EXPORTED_VALUE_BYTES, matchOfQuery } from '@/lib/model/transfer';
import { countOf } from '@/lib/model/units';
import { watchEvicted } from '@/lib/monitor/evicted-meanwhile';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { matcherOf } from '@/lib/naming/matcher';
import { databaseOf, requireDatabase, requireWholeCluster } from '../targeting/targets';
import { FORMAT, keyLineOf, lineOf } from './export-format';
import { listOnNodes, type Matches, NAMES_BUDGET_BYTES, type Search, shareOf } from './list-matches';

const BATCH = 250;
/** Larger values are read one at a time, which bounds the memory of a batch. */
const BATCHED_VALUE_BYTES = 128 * 1024;
const PART_CHARS = 256 * 1024;
const LISTED_PROBLEMS = 100;
const CLOCK_SLACK_SEC = 4;

/** Runs as a job, so that it counts towards the limit on jobs and stops with the process. */
async function listWhole(cluster: WatchedCluster, jobs: Jobs, nodes: WatchedNode[], search: Search, gone: AbortSignal) {
  const listings: Matches[] = [];
  const { id } = jobs.start({
    kind: 'export',
    cluster: cluster.id,
    needs: 'inspector',
    result: () => null,
    run: async (job) => {
      gone.addEventListener('abort', () => job.cancel());
      listings.push(...(await listOnNodes(nodes, search, job)));
      await job.onNodes(listings, async ({ failure }) => failure && Promise.reject(failure));
    },
  });
  await jobs.ended(id);
  // The job is kept for a long time after it ends, and must not keep the names alive.
  const found = listings.splice(0);
  for (const { node, failure, count, names } of found) {
    if (isFault(failure)) throw new Fault(failure.code, `Could not list ${node.address}. ${failure.message}`);
    if (failure) throw failure;
    if (count === names.size) continue;
    const held = `${node.address} has ${countOf(count, 'matching key')}`;
    throw new Fault('too-large', `${held}, and one export has room for ${names.size} of them. Narrow the match.`);
  }
  return found;
}

/** Before 1.6.24, memcached says of a key in its last second that it never expires. The listing knew better. */
function unlessExpiring(copy: Copied, listedExpirySec: number | undefined): Copied {
  const due = listedExpirySec && Math.abs(listedExpirySec - Date.now() / 1000) <= CLOCK_SLACK_SEC;
  return due && copy && 'key' in copy && copy.expiresAt === null ? null : copy;
}

async function* copiesOf({ node, names }: Matches, db: number | undefined): AsyncGenerator<[Buffer, Copied]> {
  const copyAlone = async (key: Buffer) =>
    (await node.cache.copyKeys([key], { db, maxBytes: MAX_EXPORTED_VALUE_BYTES }))[0] ?? null;
  let nth = 0;
  for (const batch of names.batches(BATCH)) {
    const copies = await node.cache.copyKeys(batch, { db, maxBytes: BATCHED_VALUE_BYTES });
    const first = nth;
    nth += batch.length;
    const settled = copies.map((copy, at) => unlessExpiring(copy, names.expiries[first + at]));
    for (const [at, key] of batch.entries()) {
      const copy = settled[at] ?? null;
      yield [key, copy && 'problem' in copy ? unlessExpiring(await copyAlone(key), names.expiries[first + at]) : copy];
    }
  }
}

interface Shortfall {
  node?: string;
  name?: string;
  message: string;
}

interface Ending {
  verify(): Promise<void>;
  evictedSince: Awaited<ReturnType<typeof watchEvicted>>;
  onEnd(incomplete: string | null, warnings: string[]): void;
}

function tellPages(jobs: Jobs, cluster: string, outcome: ExportOutcome): void {
  try {
    jobs.start({ kind: EXPORT_OUTCOME, cluster, needs: 'inspector', result: () => outcome, run: async () => {} });
  } catch (error) {
    // The file's last line says the same, and must not be lost over this.
    if (!isFault(error, 'too-many')) throw error;
  }
}

async function* linesOf(
  header: object,
  listings: Matches[],
  db: number | undefined,
  { verify, evictedSince, onEnd }: Ending,
) {
  const counts = { keys: 0, gone: 0, failed: 0 };
  const problems: Shortfall[] = [];
  const report = (problem: Shortfall) => problems.length < LISTED_PROBLEMS && problems.push(problem);
  yield lineOf(header);
  let part = '';
  for (const found of listings) {
    try {
      for await (const [key, copy] of copiesOf(found, db)) {
        if (copy === null) counts.gone++;
        else if ('problem' in copy) report({ node: found.id, name: clippedNameOf(key), message: copy.problem });
        else {
          counts.keys++;
          part += keyLineOf(copy, found.id);
        }
        if (part.length < PART_CHARS) continue;
        yield part;
        part = '';
      }
    } catch (error) {
      report({ node: found.id, message: problemOf(error).message });
    }
  }
  await verify().catch((error: unknown) => report({ message: problemOf(error).message }));
  counts.failed = listings.reduce((sum, { count }) => sum + count, 0) - counts.keys - counts.gone;
  const [cause] = problems;
  const { count: evicted, note } = await evictedSince();
  const went = counts.gone > 0 ? ` Of the keys that were listed, ${counts.gone} had gone when their turn came.` : '';
  if (note && went) report({ message: note + went });
  const complete = problems.length === 0;
  const summary = `Incomplete: ${countOf(counts.keys, 'key')} exported, ${counts.failed} not read.`;
  const warnings = [cause && `${summary} ${cause.message}`, note && note + went].filter(
    (text) => typeof text === 'string',
  );
  onEnd(complete ? null : [summary, note].join(' ').trim(), warnings);
  yield part + lineOf({ end: true, complete, ...counts, evicted, problems });
}

/**
 * Lists every name first, and rejects unless that is whole. Values are then read as the lines are taken, so a slow
 * reader never holds a dump open.
 */
export async function exportKeys(
  cluster: WatchedCluster,
  jobs: Jobs,
  query: ExportQuery,
  signal: AbortSignal,
  onIncomplete?: (why: string) => void,
): Promise<AsyncGenerator<string>> {
  const { db } = query;
  const match = matchOfQuery(query);
  await cluster.rediscover();
  requireDatabase(cluster, db);
  const { layout } = cluster.topology;
  const nodes = query.node ? [cluster.node(query.node)] : cluster.primaries;
  const verify = async () => (query.node ? undefined : requireWholeCluster(cluster, layout));
  const search = { matcher: match && matcherOf(match), db, budgetBytes: shareOf(NAMES_BUDGET_BYTES, nodes) };
  const evictedSince = await watchEvicted(nodes);
  const listings = await listWhole(cluster, jobs, nodes, search, signal);
  await verify();
  const source = { cluster: cluster.id, engine: cluster.settings.engine, db: databaseOf(cluster, db) };
  return linesOf({ ...FORMAT, ...source, match: match ?? null, exportedAt: Date.now() }, listings, db, {
    verify,
    evictedSince,
    onEnd(incomplete, warnings) {
      if (incomplete) onIncomplete?.(incomplete);
      tellPages(jobs, cluster.id, { warnings });
    },
  });
}
