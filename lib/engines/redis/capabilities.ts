import type { Capabilities, Capability, NodeRole } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import type { Figure } from '@/lib/model/metrics';
import type { RedisConnection } from './connection';
import { figureOf, isReplica, parseInfo } from './info';
import { command, isKeyRefusal, type Reply, refusalOf, textOf } from './replies';
import { productRefusal } from './slice/refusal';
import { settingsOf } from './tools/settings';

/** Why a node cannot do each thing; null where it can. */
export type Refusals = Record<keyof Capabilities, Fault | null>;

export interface Probe {
  refusals: Refusals;
  /** Why it withholds what is less than a capability. */
  restrictions: Partial<Record<'Settings' | 'Key sizes' | 'Cluster state', Fault | null>>;
  /** Why this kind of server gives no slice. */
  unsliceable?: Fault | null;
  role: NodeRole;
  /** For servers before 6.2, whose INFO lacks it. */
  maxConnections: Figure;
}

export const assumedRefusals = (): Refusals => ({
  stats: null,
  keys: null,
  memory: null,
  databases: null,
  connections: null,
  flush: null,
  slabs: new Fault('unsupported', 'Redis has no slabs. See its memory breakdown instead.'),
  traffic: null,
  delayedFlush: new Fault('unsupported', 'Redis cannot delay a flush. Flush it at the time you want.'),
});

export function capabilitiesOf(refusals: Refusals): Capabilities {
  const entries = Object.entries(refusals).map(([name, fault]): [string, Capability] => [
    name,
    fault ? { available: false, reason: fault.message } : { available: true },
  ]);
  return Object.fromEntries(entries) as Capabilities;
}

/** A flush or MONITOR is only asked about, never sent. A user who may not ask finds out on the first real one. */
function describedRefusal(name: string, description: Reply | undefined, dryRun: Reply | undefined): Fault | null {
  if (Array.isArray(description) && description[0] === null) return refusalOf(new Error('ERR unknown command'), name);
  const verdict = textOf(dryRun);
  return verdict === null || verdict === 'OK' ? null : refusalOf(new Error('NOPERM'), name);
}

/** Some hosted services answer CONFIG GET with nothing rather than an error. */
export function settingsRefusal(reply: Reply | undefined): Fault | null {
  if (!Array.isArray(reply) || reply.length > 0) return refusalOf(reply, 'CONFIG GET');
  return new Fault('unsupported', "This server keeps its settings to itself. Look in its provider's console.");
}

/** A user who is refused only the made-up key can still measure its own. */
const sizesRefusal = (reply: Reply | undefined) => (isKeyRefusal(reply) ? null : refusalOf(reply, 'MEMORY USAGE'));

export async function probe(connection: RedisConnection, user: string): Promise<Probe> {
  const [info, scan, clients, maxClients = null, size, ...described] = await connection.send([
    command('INFO'),
    command('SCAN', '0', 'COUNT', 1),
    // The filter keeps the reply short on a server with many clients.
    command('CLIENT', 'LIST', 'TYPE', 'master'),
    command('CONFIG', 'GET', 'maxclients'),
    command('MEMORY', 'USAGE', 'cachescope:probe'),
    ...['FLUSHALL', 'FLUSHDB', 'MONITOR'].flatMap((name) => [
      command('COMMAND', 'INFO', name),
      command('ACL', 'DRYRUN', user, name),
    ]),
  ]);
  const [flushAll, mayFlushAll, flushDb, mayFlushDb, monitor, mayMonitor] = described;
  const stats = refusalOf(info, 'INFO');
  const parsed = parseInfo(textOf(info) ?? '');
  const replica = isReplica(parsed);
  const [cluster] = parsed.stats.cluster_enabled === '1' ? await connection.send([command('CLUSTER', 'INFO')]) : [];
  const flush = replica
    ? new Fault('unsupported', 'This node is a replica. Flush its primary, and it will follow.')
    : describedRefusal('FLUSHDB', flushDb, mayFlushDb) && describedRefusal('FLUSHALL', flushAll, mayFlushAll);
  return {
    refusals: {
      ...assumedRefusals(),
      stats,
      memory: stats,
      databases: stats,
      keys: refusalOf(scan, 'SCAN'),
      connections: refusalOf(clients, 'CLIENT LIST'),
      traffic: describedRefusal('MONITOR', monitor, mayMonitor),
      flush,
    },
    restrictions: {
      Settings: settingsRefusal(maxClients),
      'Key sizes': sizesRefusal(size),
      'Cluster state': refusalOf(cluster, 'CLUSTER INFO'),
    },
    unsliceable: productRefusal(parsed.stats),
    role: replica ? 'replica' : 'primary',
    maxConnections: figureOf(settingsOf(maxClients).maxclients),
  };
}
