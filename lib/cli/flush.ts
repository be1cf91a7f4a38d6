import { surveyNotCache } from '@/lib/keyspace/not-cache/survey';
import { earlierFlushAt } from '@/lib/keyspace/removal/earlier-flush';
import { flushCluster } from '@/lib/keyspace/removal/flush';
import { flushTarget } from '@/lib/keyspace/targeting/audit-targets';
import { requireDatabase } from '@/lib/keyspace/targeting/targets';
import { Fault } from '@/lib/model/fault';
import { flushWarning, namesOfDatabases, revives } from '@/lib/model/flush';
import { type FlushRequest, FlushResult } from '@/lib/model/keys';
import { flushWarningOf, linesOf, type NotCache } from '@/lib/model/not-cache';
import { countOf, formatDuration } from '@/lib/model/units';
import { databasesOf } from '@/lib/monitor/databases';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { runChange } from './change';
import { aboutNode, printJson, printLines, tell } from './terminal';
import { reportShortfall, type Visit } from './visit';

export interface FlushOptions extends Omit<FlushRequest, 'nodes'> {
  /** Ids or addresses. */
  node?: string[];
  dryRun?: boolean;
  json?: boolean;
}

function nodeNamed({ nodes }: WatchedCluster, name: string): WatchedNode {
  const node = nodes.find(({ id, address }) => name === id || name === address);
  if (node) return node;
  throw new Fault('bad-request', `--node is one of: ${nodes.map(({ address }) => address).join(', ')}`);
}

/** A node with what it holds in all, and why it could not be flushed, if so. */
async function prospectOf(node: WatchedNode, { db, delaySec, force }: FlushRequest) {
  const { id, address, error, metrics, capabilities } = node.view();
  const needed = [capabilities[delaySec ? 'delayedFlush' : 'flush'], ...(db ? [capabilities.databases] : [])];
  const lacking = needed.find(({ available }) => !available);
  const earlier = await earlierFlushAt(node);
  const warning = flushWarning(earlier, delaySec);
  const refusal = revives(earlier, delaySec) && !force ? 'It would not be flushed without --force.' : null;
  const problem = error?.message ?? (lacking ? (lacking.reason ?? 'It cannot be flushed.') : refusal);
  return { id, address, items: metrics?.items ?? null, problem, warning };
}

export async function flushNodes(visit: Visit, options: FlushOptions): Promise<boolean> {
  const { cluster, scans } = visit;
  const { json, dryRun, confirm, delaySec, force, db = cluster.settings.db } = options;
  requireDatabase(cluster, db);
  const chosen = options.node && [...new Set(options.node.map((name) => nodeNamed(cluster, name)))];
  const request = { nodes: chosen?.map(({ id }) => id), db, delaySec, force };
  const what = db === undefined ? 'everything' : `database ${db}`;
  const when = delaySec ? `, in ${formatDuration(delaySec)}` : '';

  const nodes = await Promise.all((chosen ?? cluster.primaries).map((node) => prospectOf(node, request)));
  const warnings = nodes.flatMap(({ address, warning }) => (warning ? [aboutNode(address, warning)] : []));
  // memcached has no databases to list, and a user without INFO may still flush.
  const listing = db === undefined ? await databasesOf(cluster).catch(() => null) : null;
  const emptied = listing && namesOfDatabases(listing.databases);
  const survey = () => surveyNotCache(cluster, db, chosen);
  const preview = (notCache: NotCache) => [
    `Would flush ${what} on ${countOf(nodes.length, 'node')} of ${cluster.id}${when}.`,
    ...nodes.map(({ address, items, problem }) => {
      const holds = items === null ? 'its number of keys is unknown' : `holds ${countOf(items, 'key')} in all`;
      return `  ${aboutNode(address, problem ?? holds)}`;
    }),
    ...(emptied ? [`That is every database. The cluster has keys in ${emptied}.`] : []),
    ...linesOf(flushWarningOf(notCache.nodes)),
    ...warnings,
  ];
  if (dryRun) {
    const notCache = await survey();
    await (json ? printJson({ cluster: cluster.id, db: db ?? null, nodes, notCache }) : printLines(preview(notCache)));
    const gap = chosen ? null : cluster.gap;
    if (gap) await tell([gap]);
    return !gap && nodes.length > 0 && nodes.every(({ problem }) => !problem);
  }

  // With the id given, no preview is shown.
  if (confirm !== undefined && warnings.length > 0) await tell(warnings);
  const job = await runChange(visit, {
    action: 'flush',
    target: flushTarget({ body: request }),
    confirm,
    preview: async () => preview(await survey()),
    plan: (typed) => flushCluster(cluster, scans, { ...request, confirm: typed }),
  });
  const { flushed, note } = FlushResult.parse(job.result);
  const summary = `${delaySec ? 'Will flush' : 'Flushed'} ${what} on ${flushed} of ${countOf(job.nodes.length, 'node')} of ${cluster.id}${when}.`;
  await (json ? printJson(job) : printLines(note ? [summary, note] : [summary]));
  return reportShortfall(visit, job);
}
