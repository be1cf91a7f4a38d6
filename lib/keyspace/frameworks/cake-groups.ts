import type { StoredValue } from '@/lib/engines/cache-node';
import { corePrefixOf } from '@/lib/model/cake-key';
import { Fault, isFault, problemOf } from '@/lib/model/fault';
import type { Application, GroupClear, GroupCleared } from '@/lib/model/frameworks';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { countOf } from '@/lib/model/units';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { Scans } from '../scanning/scans';
import { afterWrite } from '../single-key/write-key';
import { requireConfirmation, requireDatabase } from '../targeting/targets';
import { isHashOfCounters } from './cake-hash';
import type { Candidate, Census } from './count-applications';
import { readStart, START_BYTES } from './witnesses';

/** A counter is a whole number that never expires. memcached may pad it with spaces. */
export function counterValueOf(stored: StoredValue | null): string | undefined {
  if (!stored || stored.truncated || (stored.ttlSec ?? NEVER_EXPIRES) !== NEVER_EXPIRES) return undefined;
  return /^(\d{1,20}) *$/.exec(stored.data.toString('latin1', 0, START_BYTES))?.[1];
}

/** Reads the candidates, and gives each CakePHP prefix its groups. */
export async function withCounters(
  cluster: WatchedCluster,
  db: number,
  { applications, candidates, hashes, gaps }: Census,
): Promise<{ applications: Application[]; gaps: string[] }> {
  const counters = new Map<string, Candidate & { value: string }>();
  const failures = new Map<string, string>();
  for (const candidate of candidates) {
    const { name, node } = candidate.key;
    if (failures.has(node)) continue;
    try {
      const value = counterValueOf((await readStart(cluster, cluster.node(node), Buffer.from(name), db)).result);
      if (value) counters.set(name, { ...candidate, value });
    } catch (error) {
      if (!isFault(error)) throw error;
      failures.set(node, `CakePHP's groups on ${node} could not be read. ${error.message}`);
    }
  }
  const sorted = [...counters.values()].sort((a, b) => a.group.localeCompare(b.group));
  const completed = applications.map((application) => ({
    ...application,
    counters: sorted
      .filter(({ prefix }) => application.framework === 'cakephp' && prefix === application.prefix)
      .map(({ group, value }) => ({ group, value })),
  }));
  // CakePHP's card offers a deletion, so it needs proof: one of its own caches, a prefix beside those, or a hash.
  const cores = applications.flatMap(({ prefix }) => corePrefixOf(prefix) ?? []);
  const proved = await Promise.all(
    completed.map(
      ({ framework, prefix, counters }) =>
        framework !== 'cakephp' ||
        cluster.settings.keyLayout ||
        cores.some((core) => core.startsWith(prefix) && prefix.includes('cake_')) ||
        isHashOfCounters(hashes.get(prefix) ?? new Set(), counters),
    ),
  );
  return { applications: completed.filter((_, at) => proved[at]), gaps: [...gaps, ...failures.values()] };
}

/** Increments a group's counter as CakePHP's `clearGroup` does: on every node that has it, as any may be the one read. */
export async function clearGroup(cluster: WatchedCluster, scans: Scans, request: GroupClear): Promise<GroupCleared> {
  const { prefix, group, db, confirm } = request;
  requireConfirmation(cluster, confirm);
  requireDatabase(cluster, db);
  const key = Buffer.from(prefix + group);
  const answers = await Promise.all(cluster.holdersOf(key).map((node) => readStart(cluster, node, key, db)));
  const holders = answers.filter(({ result }) => result);
  if (holders.length === 0) throw new Fault('not-found', 'This group has no counter, so nothing was changed.');
  if (!holders.every(({ result }) => counterValueOf(result))) {
    throw new Fault('conflict', "This key is not a group's counter, a number that never expires. Nothing was changed.");
  }
  const nodes: string[] = [];
  for (const { node } of holders) {
    await node.cache.changeKey(key, { op: 'increment', by: 1n }, { db }).catch((error: unknown) => {
      if (nodes.length === 0 || !isFault(error)) throw error;
      const done = `Incremented on ${countOf(nodes.length, 'node')} of ${holders.length}`;
      throw new Fault(error.code, `${done}, so the group may not be cleared. ${problemOf(error).message}`);
    });
    nodes.push(node.id);
    await afterWrite({ cluster, scans, db }, node, key);
  }
  return { nodes };
}

export const groupTarget = ({ body: { prefix, group, db } }: { body: GroupClear }): string =>
  `CakePHP group "${group}" of prefix "${prefix}"${db === undefined ? '' : `, database ${db}`}`;
