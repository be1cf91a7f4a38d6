import { DAY } from '@/lib/history/tiers';
import type { Metrics } from '@/lib/model/metrics';

const LIMIT_BYTES = 8 * 2 ** 30;
const noisy = (figure: number) => figure * (0.8 + 0.4 * Math.random());

/** A busy cache with a daily rhythm, which evicts and refuses all the time: zeros would take no room. */
export function busyNode(time: number): Partial<Metrics> {
  const load = 1.2 + Math.sin((2 * Math.PI * time) / DAY);
  const [hitsPerSec, missesPerSec, setsPerSec] = [noisy(40_000 * load), noisy(3000 * load), noisy(4000 * load)];
  const [usedBytes, connections] = [Math.round(noisy(0.8 * LIMIT_BYTES)), Math.round(noisy(400 * load))];
  const getsPerSec = hitsPerSec + missesPerSec;
  return {
    hitRatio: hitsPerSec / getsPerSec,
    lifetimeHitRatio: noisy(0.8),
    opsPerSec: getsPerSec + setsPerSec,
    getsPerSec,
    setsPerSec,
    hitsPerSec,
    missesPerSec,
    evictionsPerSec: noisy(200 * load),
    refusedWritesPerSec: noisy(1),
    items: Math.round(noisy(9e6)),
    usedBytes,
    limitBytes: LIMIT_BYTES,
    memoryRatio: usedBytes / LIMIT_BYTES,
    connections,
    connectionRatio: connections / 10_000,
    newConnectionsPerSec: noisy(30),
    refusedConnectionsPerSec: noisy(1),
    bytesInPerSec: noisy(4e6 * load),
    bytesOutPerSec: noisy(4e7 * load),
    latencyMs: noisy(0.6),
    uptimeSec: Math.floor(time / 1000) % 5e6,
    victimIdleSec: noisy(3600),
    evictionCost: noisy(0.02),
    cpuRatio: noisy(0.3 * load),
    expirationsPerSec: noisy(900 * load),
    commandMs: noisy(0.004),
  };
}
