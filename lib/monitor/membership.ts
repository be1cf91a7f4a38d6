import { accessOf } from '@/lib/config/cluster-access';
import type { ClusterSettings } from '@/lib/config/cluster-settings';
import { nodeIdOf } from '@/lib/engines/endpoint';
import { engines } from '@/lib/engines/engines';
import { asListed, type Discovery, type Topology } from '@/lib/engines/topology';
import { type Problem, problemOf } from '@/lib/model/fault';
import { WatchedNode } from './watched-node';

/** The nodes of one cluster, kept in step with what its servers say of each other. */
export class Membership {
  nodes: WatchedNode[] = [];
  topology: Topology;
  /** Why the last discovery failed. The nodes are then those last known. */
  error: Problem | null = null;
  /** Whether a discovery has ever succeeded. */
  discovered = false;

  private readonly discovery: Discovery;
  private refreshing: Promise<void> | null = null;
  private closed = false;

  constructor(
    private readonly settings: ClusterSettings,
    private readonly pollMs: number,
  ) {
    this.discovery = engines[settings.engine].createDiscovery(settings, accessOf(settings));
    // Sentinels are not caches, so until they answer there is nothing to poll.
    this.topology = settings.sentinel ? { source: 'Sentinel', members: [] } : asListed(settings);
    this.adopt(this.topology);
  }

  /** Never rejects. Callers share a discovery that is under way. */
  refresh(): Promise<void> {
    this.refreshing ??= this.discovery
      .discover()
      .then((topology) => {
        if (!this.closed) this.adopt(topology);
        [this.error, this.discovered] = [null, true];
      })
      .catch((error: unknown) => {
        this.error = problemOf(error);
      })
      .finally(() => {
        this.refreshing = null;
      });
    return this.refreshing;
  }

  private adopt(topology: Topology): void {
    const { settings, pollMs } = this;
    const leaving = new Map(this.nodes.map((node) => [node.id, node]));
    this.nodes = topology.members.map(({ endpoint, role }) => {
      const ownOps = () => this.discovery.ownOps?.(nodeIdOf(endpoint)) ?? 0;
      const node =
        leaving.get(nodeIdOf(endpoint)) ??
        new WatchedNode(engines[settings.engine].createNode(endpoint, accessOf(settings)), pollMs, ownOps);
      leaving.delete(node.id);
      node.assignedRole = role;
      return node;
    });
    this.topology = topology;
    for (const { cache } of leaving.values()) cache.close();
  }

  close(): void {
    this.closed = true;
    this.discovery.close();
    for (const { cache } of this.nodes) cache.close();
  }
}
