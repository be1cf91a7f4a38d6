import type { Copied } from '@/lib/engines/key-writer';
import type { Jobs } from '@/lib/jobs/jobs';
import { Fault, isFault, problemOf } from '@/lib/model/fault';
import { keyNameOf } from '@/lib/model/key-name';
import { type ExportQuery, MAX_EXPORTED_VALUE_BYTES, matchOfQuery } from '@/lib/model/transfer';
import { countOf } from '@/lib/model/units';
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

async function* linesOf(
  header: object,
  listings: Matches[],
  db: number | undefined,
  verify: () => Promise<void>,
  onIncomplete?: (why: string) => void,
) {
  const counts = { keys: 0, gone: 0, failed: 0 };
  const problems: object[] = [];
  const report = (problem: object) => problems.length < LISTED_PROBLEMS && problems.push(problem);
  yield lineOf(header);
  let part = '';
  for (const found of listings) {
    try {
      for await (const [key, copy] of copiesOf(found, db)) {
        if (copy === null) counts.gone++;
        else if ('problem' in copy) report({ node: found.id, name: keyNameOf(key), message: copy.problem });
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
  if (problems.length > 0)
    onIncomplete?.(`Incomplete: ${countOf(counts.keys, 'key')} exported, ${counts.failed} not read.`);
  yield part + lineOf({ end: true, complete: problems.length === 0, ...counts, problems });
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
  const listings = await listWhole(cluster, jobs, nodes, search, signal);
  await verify();
  const source = { cluster: cluster.id, engine: cluster.settings.engine, db: databaseOf(cluster, db) };
  return linesOf(
    { ...FORMAT, ...source, match: match ?? null, exportedAt: Date.now() },
    listings,
    db,
    verify,
    onIncomplete,
  );
}
