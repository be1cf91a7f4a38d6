import { setTimeout as sleep } from 'node:timers/promises';
import type { Node } from '@/lib/model/cluster';
import type { Metrics } from '@/lib/model/metrics';
import { formatBytes, formatCount, formatPercent, formatShort, UNKNOWN } from '@/lib/model/units';
import { aboutNode, printJson, printLines, showProgress, tableOf, tell } from './terminal';
import type { Visit } from './visit';

const columns: Record<string, (metrics: Metrics) => string> = {
  HITS: ({ hitRatio }) => formatPercent(hitRatio),
  'GETS/S': ({ getsPerSec }) => formatShort(getsPerSec),
  'SETS/S': ({ setsPerSec }) => formatShort(setsPerSec),
  'EVICTIONS/S': ({ evictionsPerSec }) => formatShort(evictionsPerSec),
  ITEMS: ({ items }) => formatCount(items),
  USED: ({ usedBytes }) => formatBytes(usedBytes),
  LIMIT: ({ limitBytes }) => formatBytes(limitBytes),
  CONNECTIONS: ({ connections }) => formatCount(connections),
};

const cellsOf = (metrics: Metrics | null) => Object.values(columns).map((cell) => (metrics ? cell(metrics) : UNKNOWN));

const whyNoFigures = ({ address, error, capabilities }: Node) =>
  aboutNode(address, error?.message ?? capabilities.stats.reason ?? 'No figures.');

/** Rates need two readings, so this takes one poll interval. */
export async function showStats({ cluster, settings, signal }: Visit, { json }: { json?: boolean }): Promise<boolean> {
  const answering = cluster.nodes.filter(({ current }) => current);
  showProgress('measuring rates');
  if (answering.length) await sleep(settings.poll, null, { signal }).catch(() => {});
  if (!signal.aborted) await Promise.all(answering.map((node) => node.poll()));
  showProgress('');

  const view = cluster.view([]);
  const { nodes, totals, coverage, discovery } = view;
  const rows = [
    ['NODE', 'STATUS', 'ROLE', ...Object.keys(columns)],
    ...nodes.map(({ address, status, role, metrics }) => [address, status, role, ...cellsOf(metrics)]),
    ['total', `${coverage.up}/${coverage.nodes} up`, '', ...cellsOf(totals)],
  ];
  await (json ? printJson(view) : printLines(tableOf(rows)));
  const problems = [
    ...nodes.filter(({ metrics }) => !metrics).map(whyNoFigures),
    ...(discovery.problem ? [`The list of nodes may be incomplete: ${discovery.problem}`] : []),
    ...(signal.aborted ? ['Cancelled before the rates were measured.'] : []),
  ];
  await tell(problems);
  return nodes.length > 0 && problems.length === 0;
}
