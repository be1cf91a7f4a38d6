import type { Connection } from '@/lib/model/connections';
import type { Figure } from '@/lib/model/metrics';

export interface ClientHost {
  host: string;
  count: number;
  /** How many of them are Cachescope's. */
  own: number;
  longestIdleSec: Figure;
}

/** The host with the most connections comes first. */
export function groupByHost(connections: Connection[]): ClientHost[] {
  const hosts = new Map<string, ClientHost>();
  for (const { host, own, idleSec } of connections) {
    const group = hosts.get(host) ?? { host, count: 0, own: 0, longestIdleSec: null };
    group.count += 1;
    if (own) group.own += 1;
    if (idleSec !== null) group.longestIdleSec = Math.max(group.longestIdleSec ?? 0, idleSec);
    hosts.set(host, group);
  }
  return [...hosts.values()].sort((a, b) => b.count - a.count || a.host.localeCompare(b.host));
}
