import { type Access, addressOf, type Endpoint } from '@/lib/engines/endpoint';
import { asListed, type Discovery, type Seeds, type Topology } from '@/lib/engines/topology';
import { Fault } from '@/lib/model/fault';
import type { ClusterNode } from './cluster-nodes';
import { clusterTopology, isServing, type PlacedNode, REDIS_CLUSTER } from './cluster-topology';
import { type ClusterView, clusterViewOf } from './cluster-view';
import { firstAnswer } from './first-answer';
import { Informants } from './informants';

const WITHHELD =
  'This is a Redis Cluster, but this user may not list its nodes, so only those in the settings are reached. ' +
  'Grant +cluster|nodes with ACL SETUSER.';

interface Answer {
  from: Endpoint;
  view: ClusterView;
}

const isMyself = ({ flags }: ClusterNode) => flags.includes('myself');
const same = (a: Endpoint, b: Endpoint) => addressOf(a) === addressOf(b);

/** Finds a Redis Cluster from any of its nodes. Servers that are in none are asked once and then left alone. */
export class ClusterDiscovery implements Discovery {
  private readonly informants: Informants;
  private plain = false;
  private known: PlacedNode[] = [];
  private lastAnswered: Endpoint | undefined;
  /** By node id, for nodes met as a seed: that seed where it is the only way in, and otherwise null. */
  private readonly detours = new Map<string, Endpoint | null>();

  constructor(
    private readonly seeds: Seeds,
    private readonly access: Access,
  ) {
    this.informants = new Informants(access);
  }

  async discover(): Promise<Topology> {
    if (this.plain) return asListed(this.seeds);
    const { from, view } = await this.ask();
    if (view === 'plain') {
      this.plain = true;
      this.informants.close();
      return asListed(this.seeds);
    }
    if (view !== 'withheld') await this.place(view, from);
    this.lastAnswered = from;
    this.informants.keepOnly(from);
    const singleDatabase = await this.informants.hasOneDatabase(from);
    if (view !== 'withheld') return { ...clusterTopology(this.known), singleDatabase };
    return { ...asListed(this.seeds), source: REDIS_CLUSTER, sharded: true, singleDatabase, gap: WITHHELD };
  }

  ownOps(nodeId: string): number {
    return this.informants.ownOps(nodeId);
  }

  close(): void {
    this.informants.close();
  }

  /** Nodes that serve slots come first: one that the others have forgotten still lists itself among them. */
  private candidates(): Endpoint[] {
    const serving = this.known.filter(isServing).map(({ endpoint }) => endpoint);
    const { lastAnswered } = this;
    const favourite = serving.filter((endpoint) => lastAnswered && same(endpoint, lastAnswered));
    const all = [...favourite, ...serving, ...this.known.map(({ endpoint }) => endpoint), ...this.seeds.servers];
    return [...new Map(all.map((endpoint) => [addressOf(endpoint), endpoint])).values()];
  }

  private async ask(): Promise<Answer> {
    // A node that was reset knows no slots. It is believed only if no other knows better.
    let lastResort: Answer | undefined;
    try {
      return await firstAnswer(this.candidates(), async (from) => {
        const view = await clusterViewOf(this.informants, from);
        if (typeof view === 'string' ? this.known.length === 0 : view.some(({ slots }) => slots.length)) {
          return { from, view };
        }
        if (view !== 'plain') lastResort ??= { from, view };
        throw new Fault('unreachable', `${addressOf(from)} is no longer in the cluster, and no other node answers.`);
      });
    } catch (error) {
      if (lastResort) return lastResort;
      throw error;
    }
  }

  private announced({ ip, hostname, port, flags }: ClusterNode): Endpoint | null {
    // Certificates are for names.
    const host = (this.access.tls && hostname) || ip || hostname;
    return host && port > 0 && !flags.includes('noaddr') && !flags.includes('handshake') ? { host, port } : null;
  }

  private async place(view: ClusterNode[], from: Endpoint): Promise<void> {
    const myself = view.find(isMyself);
    if (myself && !this.detours.has(myself.id) && this.seeds.servers.some((seed) => same(seed, from))) {
      this.detours.set(myself.id, (await this.answersAsAnnounced(myself, from)) ? null : from);
    }
    this.known = view.flatMap((node) => {
      const endpoint = this.detours.get(node.id) ?? this.announced(node) ?? (node === myself ? from : null);
      return endpoint ? { ...node, endpoint } : [];
    });
  }

  /**
   * Behind NAT or a tunnel the seed is the only way to its node. Elsewhere the announced address is safer: a hosted
   * service's seed name leads to a different node each time.
   */
  private async answersAsAnnounced(node: ClusterNode, seed: Endpoint): Promise<boolean> {
    const endpoint = this.announced(node);
    if (!endpoint || same(endpoint, seed)) return endpoint !== null;
    const view = await clusterViewOf(this.informants, endpoint).catch(() => null);
    return Array.isArray(view) && view.find(isMyself)?.id === node.id;
  }
}
