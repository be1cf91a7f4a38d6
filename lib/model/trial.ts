import { z } from 'zod';
import { Cluster, EngineName, Node } from './cluster';
import { Figure } from './metrics';

export const TriedNode = Node.pick({
  address: true,
  status: true,
  error: true,
  role: true,
  product: true,
  version: true,
  capabilities: true,
}).extend({ latencyMs: Figure });
export type TriedNode = z.infer<typeof TriedNode>;

/** What one attempt to reach a cluster found. */
export const Trial = z.object({
  ok: z.boolean().describe('Whether every node was found and answered'),
  engine: EngineName,
  discovery: Cluster.shape.discovery,
  nodes: z.array(TriedNode),
});
export type Trial = z.infer<typeof Trial>;
