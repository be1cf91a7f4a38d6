import { setTimeout as sleep } from 'node:timers/promises';
import type { ClusterSettings } from '@/lib/config/cluster-settings';
import { nodeIdOf } from '@/lib/engines/endpoint';
import type { Topology } from '@/lib/engines/topology';
import type { Alert } from '@/lib/model/alert';
import type { Cluster, Coverage, Health } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import { Membership } from './membership';
import type { ObservedCluster } from './observation';
import { totalsOf } from './totals';
import { Turns } from './turns';
import type { WatchedNode } from './watched-node';

function healthOf({ nodes, up, down }: Coverage, gap: string | null, firing: Alert[]): Health {
  if (down === nodes) return nodes > 0 || gap ? 'down' : 'pending';
  if (down > 0 || gap || firing.some(({ severity }) => severity === 'critical')) return 'critical';
  if (firing.some(({ severity }) => severity === 'warning')) return 'warning';
  return up === 0 ? 'pending' : 'healthy';
}

const REDISCOVER_EVERY_POLLS = 2;
/** Discovery follows the poll, so that its commands fall clearly into one interval; but it waits no longer than this. */
const POLL_HEAD_START_MS = 100;

export class WatchedCluster {
  readonly id: string;
  readonly readOnly: boolean;
  private readonly membership: Membership;
  private polls = 0;

  constructor(
    readonly settings: ClusterSettings,
    readonly pollMs: number,
  ) {
    this.id = settings.id;
    this.readOnly = settings.readOnly;
    this.membership = new Membership(settings, pollMs);
  }

  get nodes(): WatchedNode[] {
    return this.membership.nodes;
  }

  /** Resolves when the nodes that were up have answered; those that were down are tried but not waited for. */
  async poll(turns = new Turns()): Promise<void> {
    const polls = this.nodes.map((node) => ({
      wasDown: node.status === 'down',
      answered: turns.take().then(() => node.poll()),
    }));
    const round = Promise.all(polls.filter(({ wasDown }) => !wasDown).map(({ answered }) => answered));
    if (this.polls++ % REDISCOVER_EVERY_POLLS === 0) void this.discoverAfter(turns.last, round);
    await round;
  }

  private async discoverAfter(asked: Promise<void>, round: Promise<unknown>): Promise<void> {
    await asked;
    await Promise.race([round, sleep(POLL_HEAD_START_MS)]);
    // While every listed server is down and backing off, there is nobody to ask.
    const nobody = this.topology.source === null && this.nodes.every(({ status }) => status === 'down');
    if (!nobody) await this.membership.refresh();
  }

  get topology(): Topology {
    return this.membership.topology;
  }

  /** Makes the list of nodes current, so that work on keys does not miss a primary that has just taken over. */
  async rediscover(): Promise<void> {
    const { membership } = this;
    if (!membership.discovered || membership.topology.source !== null) await membership.refresh();
    // What a node can do is probed as it is polled, and one that was a replica at its last poll would refuse a flush.
    const promoted = this.primaries.filter(({ current }) => current?.reading.role === 'replica');
    await Promise.all(promoted.map((node) => node.poll()));
  }

  /** Why the primaries may not hold all of the cluster's keys, if so. */
  get gap(): string | null {
    const { topology, error, discovered } = this.membership;
    // A full server still answers on the poller's connection, and may be one node of many.
    if (!discovered && error?.code === 'too-many-connections') return `Could not ask for other nodes. ${error.message}`;
    return topology.gap ?? (topology.source !== null && error ? error.message : null);
  }

  /** The nodes that could hold this key. */
  holdersOf(key: Buffer): WatchedNode[] {
    const owners = this.membership.topology.locate?.(key);
    const holders = owners ? owners.map((owner) => this.node(nodeIdOf(owner))) : this.primaries;
    if (holders.length) return holders;
    throw new Fault('unreachable', this.gap ?? `Cluster ${this.id} has no primary.`);
  }

  /** The node that a redirect names. A name that is new is looked for once; no address outside the cluster is followed. */
  async nodeNamed(name: string): Promise<WatchedNode> {
    if (!this.topology.memberNamed?.(name)) await this.rediscover();
    const endpoint = this.topology.memberNamed?.(name);
    if (endpoint) return this.node(nodeIdOf(endpoint));
    const cause = this.gap ?? 'Try again shortly.';
    throw new Fault('unreachable', `The key belongs to ${name}, which is not a known node of ${this.id}. ${cause}`);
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

  observed(): ObservedCluster {
    const { discovered, error } = this.membership;
    return {
      id: this.id,
      gap: this.gap,
      discovered: discovered && !error,
      nodes: this.nodes.map((node) => node.observed()),
    };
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
        this.gap,
        firing.filter(({ cluster }) => cluster === this.id),
      ),
      discovery: { source: this.membership.topology.source, problem: this.gap },
      totals: totalsOf(fresh),
      coverage,
      nodes: this.nodes.map((node) => node.view()),
    };
  }

  close(): void {
    this.membership.close();
  }
}
