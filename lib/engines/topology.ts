import type { NodeRole } from '@/lib/model/cluster';
import type { Endpoint } from './endpoint';

export interface Member {
  endpoint: Endpoint;
  /** Where the topology knows it. It holds even while the node is down, and beats the node's own word. */
  role?: NodeRole;
}

/** The servers of a cluster at one moment. */
export interface Topology {
  /** How they were found, for display: "Redis Cluster", "Sentinel", ...; null when they are just those listed. */
  source: string | null;
  members: Member[];
  /** The only members that can hold this key, where the servers decide that and not the application. */
  locate?(key: Buffer): Endpoint[];
  /** Keys that no member serves, or that a member not listed here may hold. Work on all keys is then incomplete. */
  gap?: string;
  /** The member that a redirect means by this `host:port`, which need not be where Cachescope reaches it. */
  memberNamed?(name: string): Endpoint | undefined;
  /** Changes whenever keys change hands between members. */
  layout?: string;
  /** The servers decide where keys go, even if they do not tell. */
  sharded?: boolean;
  /** Only database 0 exists. */
  singleDatabase?: boolean;
}

/** Finds a cluster's servers from those that the settings list. */
export interface Discovery {
  /**
   * Called before the first poll, every few seconds, and before a change. It must cost plain servers nothing once they
   * are known to be plain, and one dead seed must not delay it. After a rejection, the last topology stands.
   */
  discover(): Promise<Topology>;
  /** How many of its commands that node has counted as operations. */
  ownOps?(nodeId: string): number;
  close(): void;
}

export interface Seeds {
  servers: Endpoint[];
  /** Set when the servers are Sentinels. Their login may differ from that of the Redis servers. */
  sentinel?: { master: string; username?: string; password?: string };
}

export const asListed = ({ servers }: Seeds): Topology => ({
  source: null,
  members: servers.map((endpoint) => ({ endpoint })),
});
