import type { Node } from '@/lib/model/cluster';
import type { RefusalCause, Save } from '@/lib/model/write-trouble';

/** What the alert rules need to know of a node. */
export interface ObservedNode
  extends Pick<Node, 'id' | 'address' | 'status' | 'error' | 'role' | 'sampledAt' | 'metrics'> {
  /** When it was last noticed to have restarted. */
  restartedAt: number | null;
  /** Why it refused writes when it last did, the commonest cause first. */
  refusedFor: RefusalCause[];
  failedSaves: Save[];
}

export interface ObservedCluster {
  id: string;
  nodes: ObservedNode[];
  /** Whether the last discovery succeeded, so that a node which is not listed has really left. */
  discovered: boolean;
  /** Why its nodes cannot all be found. */
  gap: string | null;
}
