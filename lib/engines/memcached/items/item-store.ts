import type { StoredValue } from '@/lib/engines/cache-node';
import type { OwnTraffic } from '@/lib/engines/reading';
import type { Stats } from '@/lib/model/stats';
import { countRead } from './item-commands';

/**
 * There is no `set`: one that fails for size or memory deletes the item that was there.
 * `exptime` is as the server takes it: 0, seconds up to 30 days, or a Unix time.
 */
export type Write = { cas?: string } & (
  | { op: 'add' | 'replace' | 'append' | 'prepend'; data: Buffer; flags: number; exptime: number }
  | { op: 'increment' | 'decrement'; by: bigint }
  | { op: 'touch'; exptime: number }
);

export type Written = 'done' | 'exists' | 'missing' | 'not-stored' | 'too-large' | 'not-a-number' | 'out-of-memory';

/** What the text and the binary protocol each provide for changing items. Calls made together share a round trip. */
export interface ItemStore {
  read(key: Buffer, maxBytes: number): Promise<StoredValue | null>;
  write(key: Buffer, write: Write): Promise<Written>;
  /** Deletes an item if it still has this version. Only where an item's expiry can be read. */
  remove?(key: Buffer, cas: string): Promise<Written>;
  canTouch(key: Buffer): boolean;
  /** Settles a TTL that was read as never expiring, just before the item is replaced. */
  confirmTtl?(key: Buffer, ttlSec: number): Promise<number>;
  /** Empty where the server gives none. */
  general(): Promise<Stats>;
  settings(): Promise<Stats>;
}

/** Adds a write that ended so to `own`, as the server's counters hold it. */
export function countWrite(own: OwnTraffic, op: Write['op'] | 'delete', written: Written): void {
  if (op === 'touch') countRead(own, written === 'done');
  else if (!['too-large', 'out-of-memory', 'not-a-number'].includes(written)) own.ops++;
}
