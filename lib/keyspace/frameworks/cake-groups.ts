import type { StoredValue } from '@/lib/engines/cache-node';
import { stockPrefixOf } from '@/lib/model/cake-key';
import { Fault, isFault, problemOf } from '@/lib/model/fault';
import type { Application, GroupClear, GroupCleared } from '@/lib/model/frameworks';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { countOf } from '@/lib/model/units';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import type { Scans } from '../scanning/scans';
import { afterWrite } from '../single-key/write-key';
import { followRedirects } from '../targeting/follow-redirects';
import { requireConfirmation, requireDatabase } from '../targeting/targets';
import type { Candidate, Census } from './count-applications';

const COUNTER_BYTES = 32;

/** A counter is a whole number that never expires. memcached may pad it with spaces. */
export function counterValueOf(stored: StoredValue | null): string | undefined {
  if (!stored || stored.truncated || (stored.ttlSec ?? NEVER_EXPIRES) !== NEVER_EXPIRES) return undefined;
  return /^(\d{1,20}) *$/.exec(stored.data.toString('latin1', 0, COUNTER_BYTES))?.[1];
}

const readOn = (cluster: WatchedCluster, node: WatchedNode, key: Buffer, db: number | undefined) =>
  followRedirects(cluster, node, ({ cache }) => cache.readValue(key, { db, maxBytes: COUNTER_BYTES }));

/** Reads the candidates, and gives each CakePHP prefix its groups. */
export async function withCounters(
  cluster: WatchedCluster,
  db: number,
  { applications, candidates, gaps }: Census,
): Promise<{ applications: Application[]; gaps: string[] }> {
  const counters = new Map<string, Candidate & { value: string }>();
  const failures = new Map<string, string>();
  for (const candidate of candidates) {
    const { name, node } = candidate.key;
    if (failures.has(node)) continue;
    try {
      const value = counterValueOf((await readOn(cluster, cluster.node(node), Buffer.from(name), db)).result);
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
  // Anyone may put a hash behind a prefix, so that alone does not make it CakePHP's.
  const certain = ({ framework, prefix, counters }: Application) =>
    framework !== 'cakephp' || cluster.settings.keyLayout || counters.length > 0 || stockPrefixOf(prefix);
  return { applications: completed.filter(certain), gaps: [...gaps, ...failures.values()] };
}

/** Increments a group's counter as CakePHP's `clearGroup` does: on every node that has it, as any may be the one read. */
export async function clearGroup(cluster: WatchedCluster, scans: Scans, request: GroupClear): Promise<GroupCleared> {
  const { prefix, group, db, confirm } = request;
  requireConfirmation(cluster, confirm);
  requireDatabase(cluster, db);
  const key = Buffer.from(prefix + group);
  const answers = await Promise.all(cluster.holdersOf(key).map((node) => readOn(cluster, node, key, db)));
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
