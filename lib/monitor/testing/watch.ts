import { onTestFinished } from 'vitest';
import { ClusterSettings } from '@/lib/config/cluster-settings';
import { WatchedCluster } from '@/lib/monitor/watched-cluster';

type At = { host: string; port: number };

export const redisSettings = (servers: At[], more: object = {}): ClusterSettings =>
  ClusterSettings.parse({
    id: 'jobs',
    engine: 'redis',
    servers: servers.map(({ host, port }) => `${host}:${port}`),
    timeout: '20s',
    ...more,
  });

/** A cluster that the test polls itself, closed when the test ends. */
export function watch(servers: At[], more: object = {}, pollMs = 10_000): WatchedCluster {
  const cluster = new WatchedCluster(redisSettings(servers, more), pollMs);
  onTestFinished(() => cluster.close());
  return cluster;
}

export async function discovered(servers: At[], more: object = {}): Promise<WatchedCluster> {
  const cluster = watch(servers, more);
  await cluster.rediscover();
  return cluster;
}

/** By address, after looking again. */
export async function rolesOf(cluster: WatchedCluster): Promise<Record<string, string>> {
  await cluster.rediscover();
  return Object.fromEntries(cluster.nodes.map(({ address, role }) => [address, role]));
}

export async function stoppedAfterTest<Started extends { stop(): Promise<void> }>(starting: Promise<Started>) {
  const started = await starting;
  onTestFinished(started.stop);
  return started;
}
