import type { Diagnoses } from '@/lib/alerts/diagnosis/diagnoses';
import type { History } from '@/lib/history/history';
import { includesRole, type Role } from '@/lib/model/access';
import type { Advice } from '@/lib/model/advice';
import type { Census } from '@/lib/model/census';
import { problemOf } from '@/lib/model/fault';
import type { StatsGroup } from '@/lib/model/stats';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { advise } from './advise';
import { gainAtTwice } from './evicting-answer';
import { cannotTell, ifKnown, type Known, type NodeFacts } from './facts';
import { recentOf, WINDOW_MS } from './recent';
import { slownessOf } from './slowness';

interface Sources {
  history: Pick<History, 'read'>;
  diagnoses: Pick<Diagnoses, 'explain'>;
  censuses?: { view(cluster: WatchedCluster): Pick<Census, 'sizing'> };
}

async function factsOf(cluster: WatchedCluster, node: WatchedNode, sources: Sources): Promise<NodeFacts> {
  const { id, address, role, cache, shared, current } = node;
  const { engine, username, password } = cluster.settings;

  async function learn<Value>(read: () => Promise<Value>): Promise<Known<Value>> {
    if (node.status !== 'up') return { missing: node.error?.message ?? 'The node has not answered yet.' };
    try {
      return { value: await read() };
    } catch (error) {
      return { missing: problemOf(error).message };
    }
  }
  // An engine refuses a group that would stall its server, such as `stats sizes` before 1.4.27.
  const stats = (group: StatsGroup) => learn(() => shared.read(`stats ${group}`, () => cache.stats(group)));
  const to = Date.now();

  const [poll, settings, sizes, slabs, databases, recent] = await Promise.all([
    learn(async () => {
      const { reading, metrics } = current ?? cannotTell(cache.capabilities().stats.reason ?? 'It gave no figures.');
      const { stats, version, gauges, failedSaves = [] } = reading;
      return {
        stats,
        metrics,
        version,
        maxConnections: gauges.maxConnections,
        refusedFor: node.refusedFor,
        failedSaves,
      };
    }),
    stats('settings'),
    stats('sizes'),
    learn(async () => (await node.slabs()).slabs),
    learn(() => shared.read('databases', () => cache.databases())),
    learn(async () => {
      const points = await sources.history.read({ cluster: cluster.id, node: id, from: to - WINDOW_MS, to });
      return recentOf(points) ?? cannotTell('There are no recent rates yet: they take two polls.');
    }),
  ]);
  const slowness = await learn(() => slownessOf(node, ifKnown(databases), ifKnown(settings)));
  const login = password ? (username ?? 'default') : null;
  const evicting = sources.diagnoses.explain(cluster.id, id, WINDOW_MS);
  return { id, address, engine, role, login, poll, settings, sizes, slabs, databases, recent, slowness, evicting };
}

export async function adviceFor(cluster: WatchedCluster, sources: Sources, role: Role = 'viewer'): Promise<Advice> {
  const gather = async () => {
    const facts = await Promise.all(cluster.nodes.map((node) => factsOf(cluster, node, sources)));
    const curve = sources.censuses?.view(cluster).sizing;
    return advise(cluster.settings.engine, facts, curve ? gainAtTwice(curve) : null);
  };
  // Viewers share the arithmetic and the reads of history as well. A cluster has no shared reads of its own.
  const advice = await (cluster.nodes[0]?.shared.read('advice', gather) ?? gather());
  if (includesRole(role, 'inspector')) return advice;
  return {
    ...advice,
    findings: advice.findings.map((finding) => (finding.keys ? { ...finding, keys: null } : finding)),
  };
}
