import { z } from 'zod';
import { Figure } from './metrics';

export const Fact = z.union([
  z.object({ label: z.string(), text: z.string() }),
  z.object({ label: z.string(), figure: Figure, unit: z.enum(['count', 'bytes', 'ratio', 'seconds', 'ms', 'perSec']) }),
]);
export type Fact = z.infer<typeof Fact>;

export const Backend = z.object({
  address: z.string(),
  state: z.enum(['up', 'idle', 'suspect', 'down']),
  note: z.string().nullable(),
  latencyMs: Figure,
  pendingRequests: Figure,
});
export type Backend = z.infer<typeof Backend>;

/** What only some nodes have: extstore, replication, a proxy's own figures and the servers behind it. */
export const NodeDetails = z.object({
  panels: z.array(z.object({ title: z.string(), facts: z.array(Fact) })),
  backends: z.array(Backend),
});
export type NodeDetails = z.infer<typeof NodeDetails>;
