import { Fault } from '@/lib/model/fault';
import type { Figure } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import { formatBytes } from '@/lib/model/units';
import { figureOf } from './info';

/** Redis counts the replies that a client has not read yet against `maxmemory`, so this is what looking may use. */
export interface Headroom {
  /** Infinity without a limit, 0 at or past it, and null where INFO is withheld. */
  freeBytes: Figure;
  /** What happens at the limit: keys are evicted, or else writes are refused. */
  evicts: boolean;
  /** Since the server started. */
  evictedKeys: Figure;
}

export function headroomOf(stats: Stats): Headroom {
  const [used, limit] = [figureOf(stats.used_memory), figureOf(stats.maxmemory)];
  // The buffers of replicas and of the AOF are left out when Redis compares with its limit.
  const counted = used === null ? null : used - (figureOf(stats.mem_not_counted_for_evict) ?? 0);
  const freeBytes = counted === null || limit === null ? null : Math.max(0, (limit || Infinity) - counted);
  return { freeBytes, evicts: stats.maxmemory_policy !== 'noeviction', evictedKeys: figureOf(stats.evicted_keys) };
}

/** The buffer that Redis gives every client anyway. */
const LEAST_PIECE_BYTES = 16 * 1024;
/** What Redis hands to the kernel in one go, so that it is gone again before other clients are served. */
const LEAST_WHOLE_BYTES = 64 * 1024;
/** Up to this, one command is better than pieces, which another client's write can come between. */
const MOST_AT_ONCE_BYTES = 2 ** 20;

/** What one pipeline may ask for. */
export interface Room {
  /** For what can be split: a page, a batch or a range. */
  pieceBytes: number;
  /** The longest string to read with one command. */
  atOnceBytes: number;
  /** The longest reply that cannot be split. */
  wholeBytes: number;
}

export const UNBOUNDED: Room = { pieceBytes: 4 * 2 ** 20, atOnceBytes: Infinity, wholeBytes: Infinity };

/** Takes only a share of the headroom: the allocator rounds up, and the application goes on writing. */
export function roomOf({ freeBytes }: Headroom, paceBytes: number): Room {
  // A server that withholds INFO may be full, but that is no ground to refuse.
  const share = freeBytes === null ? LEAST_WHOLE_BYTES : Math.floor(freeBytes / 8);
  const pieceBytes = Math.max(LEAST_PIECE_BYTES, Math.min(share, paceBytes));
  const wholeBytes = Math.max(LEAST_WHOLE_BYTES, Math.floor((freeBytes ?? Infinity) / 2));
  const atOnceBytes = Math.max(pieceBytes, Math.min(2 * share, MOST_AT_ONCE_BYTES));
  return { pieceBytes, atOnceBytes, wholeBytes };
}

/** Why `what` is not asked for; null if it fits. */
export function noRoomFor(what: string, bytes: number, { wholeBytes }: Room): Fault | null {
  if (bytes <= wholeBytes) return null;
  return new Fault(
    'too-large',
    `${what} takes about ${formatBytes(bytes)}, which Redis would send in one piece and count against maxmemory. This node has room for ${formatBytes(wholeBytes)}, so it could evict keys or refuse writes. Raise maxmemory, or use a replica.`,
  );
}
