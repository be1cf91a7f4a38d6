import { z } from 'zod';
import { Problem } from './fault';
import { Metrics } from './metrics';

export const EngineName = z.enum(['memcached', 'redis']);
export type EngineName = z.infer<typeof EngineName>;

export const Capability = z.object({
  available: z.boolean(),
  reason: z.string().optional().describe('Why it is not available, and the remedy'),
});
export type Capability = z.infer<typeof Capability>;

export const Capabilities = z.object({
  stats: Capability,
  keys: Capability.describe('Listing keys. Looking one up by name needs no capability'),
  slabs: Capability,
  memory: Capability.describe('A breakdown of memory by use, with the eviction policy'),
  databases: Capability,
  connections: Capability,
  traffic: Capability,
  flush: Capability,
  delayedFlush: Capability,
});
export type Capabilities = z.infer<typeof Capabilities>;

/** Replicas and proxies hold no items of their own, so scans, flushes and item totals leave them out. */
export const NodeRole = z.enum(['primary', 'replica', 'proxy']);
export type NodeRole = z.infer<typeof NodeRole>;

export const Node = z.object({
  id: z.string().describe('Stable, and safe in a URL path'),
  address: z.string(),
  status: z.enum(['pending', 'up', 'down']),
  error: Problem.nullable(),
  role: NodeRole,
  product: z.string().nullable().describe('What answers there: memcached, Redis, Valkey, ...'),
  version: z.string().nullable(),
  sampledAt: z.number().nullable(),
  metrics: Metrics.nullable(),
  capabilities: Capabilities,
});
export type Node = z.infer<typeof Node>;

export const Health = z.enum(['pending', 'healthy', 'warning', 'critical', 'down']);
export type Health = z.infer<typeof Health>;

export const Coverage = z.object({ nodes: z.number(), up: z.number(), down: z.number(), counted: z.number() });
export type Coverage = z.infer<typeof Coverage>;

export const Cluster = z.object({
  id: z.string(),
  engine: EngineName,
  readOnly: z.boolean(),
  health: Health.describe('The worst of its nodes and its firing alerts'),
  discovery: z.object({
    source: z.string().nullable().describe('How the nodes were found; null when they are those listed'),
    problem: z.string().nullable().describe('Why the list of nodes may be incomplete or out of date'),
  }),
  totals: Metrics,
  coverage: Coverage.describe('`counted` is how many of the nodes the totals cover'),
  nodes: z.array(Node),
});
export type Cluster = z.infer<typeof Cluster>;

export const ClustersReply = z.object({ clusters: z.array(Cluster) });
