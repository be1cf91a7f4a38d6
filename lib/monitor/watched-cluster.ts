import type { ClusterSettings } from '@/lib/config/cluster-settings';
import { createNode } from '@/lib/engines/create-node';
import type { Alert } from '@/lib/model/alert';
import type { Cluster, Coverage, Health } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import type { Metrics } from '@/lib/model/metrics';
import { totalsOf } from './totals';
import { WatchedNode } from './watched-node';

function healthOf({ nodes, up, down }: Coverage, firing: Alert[]): Health {
  if (down === nodes) return 'down';
  if (down > 0 || firing.some(({ severity }) => severity === 'critical')) return 'critical';
  if (firing.some(({ severity }) => severity === 'warning')) return 'warning';
  return up === 0 ? 'pending' : 'healthy';
}

export class WatchedCluster {
  readonly id: string;
  readonly nodes: WatchedNode[];

  constructor(
    readonly settings: ClusterSettings,
    private readonly pollMs: number,
    readonly readOnly: boolean,
  ) {
    this.id = settings.id;
    const { username, password, db, timeout: timeoutMs } = settings;
    const access = { username, password, db, timeoutMs, tls: settings.tls ? {} : undefined };
    this.nodes = settings.servers.map((server) => new WatchedNode(createNode(settings.engine, server, access), pollMs));
  }

  /** The nodes that hold keys of their own. One that is down is included: leaving it out would hide a failure. */
  get primaries(): WatchedNode[] {
    return this.nodes.filter(({ role }) => role === 'primary');
  }

  node(id: string): WatchedNode {
    const node = this.nodes.find((candidate) => candidate.id === id);
    if (!node) throw new Fault('not-found', `Cluster ${this.id} has no node "${id}".`);
    return node;
  }

  /** Figures older than two polls belong to a node that has stopped answering but has not yet timed out. */
  private freshSamples() {
    const oldest = Date.now() - 2 * this.pollMs - 500;
    return this.nodes.flatMap(({ role, current }) => (current && current.time >= oldest ? [{ role, ...current }] : []));
  }

  totals(): Metrics {
    return totalsOf(this.freshSamples());
  }

  view(firing: Alert[]): Cluster {
    const count = (status: WatchedNode['status']) => this.nodes.filter((node) => node.status === status).length;
    const fresh = this.freshSamples();
    const counted = fresh.filter(({ hasRates }) => hasRates).length;
    const coverage = { nodes: this.nodes.length, up: count('up'), down: count('down'), counted };
    return {
      id: this.id,
      engine: this.settings.engine,
      readOnly: this.readOnly,
      health: healthOf(
        coverage,
        firing.filter(({ cluster }) => cluster === this.id),
      ),
      totals: totalsOf(fresh),
      coverage,
      nodes: this.nodes.map((node) => node.view()),
    };
  }

  close(): void {
    for (const node of this.nodes) node.cache.close();
  }
}
