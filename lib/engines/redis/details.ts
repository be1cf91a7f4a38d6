import { addressOf } from '@/lib/engines/endpoint';
import type { Fact, NodeDetails } from '@/lib/model/details';
import type { Figure } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import { fieldsOf, figureOf, replicationGaugesOf, unservedSlotsOf } from './info';

type Panel = NodeDetails['panels'][number];
type Unit = Extract<Fact, { unit: string }>['unit'];

// What a server does not report is left out, since look-alikes each have their own fields.
const text = (label: string, said: string | undefined): Fact[] => (said ? [{ label, text: said }] : []);
const figure = (label: string, known: Figure | undefined, unit: Unit): Fact[] =>
  known === null || known === undefined ? [] : [{ label, figure: known, unit }];
const outcome = (status: string | undefined) => status && (status === 'ok' ? 'Succeeded' : 'Failed');

const peerOf = (host: string | undefined, port: string | undefined) => host && addressOf({ host, port: Number(port) });

function linkFacts(stats: Stats): Fact[] {
  const { replicationBroken, replicationLagSec } = replicationGaugesOf(stats);
  if (replicationBroken === undefined) return [];
  const down = stats.master_sync_in_progress === '1' ? 'Down: copying the data from the primary' : 'Down';
  return [
    ...text('Primary', peerOf(stats.master_host, stats.master_port)),
    ...text('Link', replicationBroken ? down : 'Up'),
    ...figure(replicationBroken ? 'Down for' : 'Last heard from the primary', replicationLagSec, 'seconds'),
  ];
}

/** Only a primary knows how far behind a replica is: it has both offsets. */
function replicaFacts(stats: Stats): Fact[] {
  const written = figureOf(stats.master_repl_offset);
  return Object.entries(stats).flatMap(([name, line]) => {
    if (!/^slave\d+$/.test(name)) return [];
    const { ip, port, state, offset } = fieldsOf(line);
    const replica = peerOf(ip, port) ?? name;
    const acknowledged = state === 'online' ? figureOf(offset) : null;
    const behind = written === null || acknowledged === null ? null : Math.max(0, written - acknowledged);
    return [...text(`Replica ${replica}`, state), ...figure(`Offset lag of ${replica}`, behind, 'bytes')];
  });
}

const ROLES: Stats = { master: 'Primary', slave: 'Replica', replica: 'Replica', 'active-replica': 'Active replica' };

function replicationFacts(stats: Stats): Fact[] {
  const link = linkFacts(stats);
  const replicas = figureOf(stats.connected_slaves);
  // A primary whose replicas have all gone still has an offset.
  if (link.length === 0 && !replicas && !figureOf(stats.master_repl_offset)) return [];
  return [
    ...text('Role', ROLES[stats.role ?? '']),
    ...link,
    ...figure('Offset', figureOf(stats.slave_repl_offset ?? stats.master_repl_offset), 'count'),
    ...figure('Connected replicas', replicas, 'count'),
    ...replicaFacts(stats),
  ];
}

function persistenceFacts(stats: Stats): Fact[] {
  const savedAt = figureOf(stats.rdb_last_save_time ?? stats.last_success_save);
  const now = (figureOf(stats.server_time_usec) ?? Date.now() * 1000) / 1e6;
  // Until the first snapshot, Redis gives its start as the time of the last one, and "ok" as the outcome.
  const none = stats.rdb_saves === '0' && stats.rdb_last_bgsave_status === 'ok';
  const saving = (stats.rdb_bgsave_in_progress ?? stats.saving) === '1';
  const last = none ? 'None since the start' : outcome(stats.rdb_last_bgsave_status);
  const changes = stats.rdb_changes_since_last_save ?? stats.rdb_changes_since_last_success_save;
  const appends = stats.aof_enabled === '1';
  const age = savedAt && !none ? Math.max(0, Math.floor(now - savedAt)) : null;
  return [
    ...text('Last snapshot', saving ? 'In progress' : last),
    ...figure('Time since a snapshot or the start', age, 'seconds'),
    ...figure('Changes not in a snapshot', figureOf(changes), 'count'),
    ...text('Append-only file', stats.aof_enabled && (appends ? 'On' : 'Off')),
    ...(appends ? text('Last append', outcome(stats.aof_last_write_status)) : []),
    ...figure('Append-only file size', figureOf(stats.aof_current_size), 'bytes'),
  ];
}

const clusterFacts = (cluster: Stats): Fact[] => [
  ...text('State', cluster.cluster_state && (cluster.cluster_state === 'ok' ? 'Serving' : 'Down')),
  ...figure('Slots served', figureOf(cluster.cluster_slots_ok), 'count'),
  ...figure('Slots suspected', figureOf(cluster.cluster_slots_pfail), 'count'),
  ...figure('Slots unserved', unservedSlotsOf(cluster), 'count'),
  ...figure('Known nodes', figureOf(cluster.cluster_known_nodes), 'count'),
  ...figure('Primaries with slots', figureOf(cluster.cluster_size), 'count'),
];

/** `cluster` is the reply to CLUSTER INFO. */
export function panelsOf(stats: Stats, cluster: Stats, restrictions: Fact[]): Panel[] {
  return [
    { title: 'Replication', facts: replicationFacts(stats) },
    { title: 'Cluster', facts: clusterFacts(cluster) },
    { title: 'Persistence', facts: persistenceFacts(stats) },
    { title: 'Restrictions', facts: restrictions },
  ].filter(({ facts }) => facts.length > 0);
}
