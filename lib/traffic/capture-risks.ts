import type { CaptureRisk } from '@/lib/model/capture';
import { formatBytes } from '@/lib/model/units';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';

/** With less than this free, one or two large values are enough. */
const LEAST_FREE_BYTES = 2 * 2 ** 20;
/** MONITOR writes a binary byte as up to four, and a second's worth should fit. */
const COPY_FACTOR = 4;

function riskOf({ id, address, current }: WatchedNode): CaptureRisk[] {
  // Only a server with such a policy holds a capture's backlog. memcached drops what is not read.
  const policy = current?.reading.stats.maxmemory_policy;
  if (!current || !policy) return [];
  const { usedBytes, limitBytes, bytesInPerSec } = current.metrics;
  if (usedBytes === null || limitBytes === null) return [];
  const freeBytes = Math.max(0, limitBytes - usedBytes);
  if (freeBytes >= Math.max(LEAST_FREE_BYTES, COPY_FACTOR * (bytesInPerSec ?? 0))) return [];
  const room = freeBytes ? `has only ${formatBytes(freeBytes)} free` : 'is at its memory limit';
  const harm = policy === 'noeviction' ? 'refuse some writes' : 'evict some keys';
  const message = `${address} ${room}, and keeps what a capture has not read yet in that memory. A capture stops when it falls behind, but until then the server may ${harm}.`;
  return [{ node: id, freeBytes, message }];
}

/** The primaries that a capture could harm, by the last poll, with the fullest first. */
export const captureRisksOf = (cluster: WatchedCluster): CaptureRisk[] =>
  cluster.primaries.flatMap(riskOf).sort((a, b) => a.freeBytes - b.freeBytes);
