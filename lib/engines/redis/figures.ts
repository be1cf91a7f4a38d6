import type { Reading } from '@/lib/engines/reading';
import type { NodeDetails } from '@/lib/model/details';
import { Fault, isFault } from '@/lib/model/fault';
import type { Stats } from '@/lib/model/stats';
import type { RedisConnection } from './connection';
import { panelsOf } from './details';
import { figureOf, parseInfo, readingOf, unservedSlotsOf } from './info';
import type { RedisLink } from './link';
import { isSentinel } from './product';
import { command, faultOf, isError, textOf, unexpectedReply } from './replies';
import { twemproxyDetails, twemproxyReading } from './twemproxy';

export async function askInfo(connection: RedisConnection, section?: string) {
  // Dragonfly has no section named "default", so the default sections are asked for with no name.
  const { replies, ...exchange } = await connection.exchange([section ? command('INFO', section) : command('INFO')]);
  const [reply] = replies;
  if (isError(reply)) throw faultOf(reply, 'INFO', connection.address);
  const info = parseInfo(textOf(reply) ?? '');
  if (info.sections.size + Object.keys(info.stats).length === 0) throw unexpectedReply('INFO', connection.address);
  return { info, ...exchange };
}

async function askClusterInfo(link: RedisLink, stats: Stats): Promise<Stats> {
  if (stats.cluster_enabled !== '1' || link.probed.restrictions['Cluster state']) return {};
  const [reply] = await (await link.connection()).send([command('CLUSTER', 'INFO')]);
  return parseInfo(textOf(reply) ?? '').stats;
}

/** Without INFO, only this tells a server that is up from one that is frozen, loading or busy. */
async function ping(connection: RedisConnection) {
  const { replies, ...exchange } = await connection.exchange([command('PING')]);
  const fault = isError(replies[0]) && faultOf(replies[0], 'PING', connection.address);
  if (isFault(fault, 'busy')) throw fault;
  return exchange;
}

function requireServing(stats: Stats, address: string): void {
  if (isSentinel(stats)) {
    throw new Fault('wrong-engine', `${address} is a Sentinel. Set sentinel.master to the name of its primary.`);
  }
  // INFO is answered during a load, when every command of the application is turned away.
  if (stats.loading !== '1') return;
  const percent = figureOf(stats.loading_loaded_perc);
  const progress = percent === null ? '' : ` (${Math.floor(percent)}% done)`;
  throw new Fault('busy', `${address} is still loading its data${progress}.`);
}

export async function read(link: RedisLink): Promise<Reading> {
  const connection = await link.connection();
  if (link.probed.refusals.stats) {
    const { ownBefore, sentAt, answeredAt } = await ping(connection);
    const timing = { at: answeredAt, latencyMs: answeredAt - sentAt, own: ownBefore };
    if (link.probed.role === 'proxy') return { ...twemproxyReading(), ...timing };
  }
  // One INFO, so that every counter is of the same instant. It does not count itself.
  const { info, ownBefore, sentAt, answeredAt } = await link.using('stats', (open) => askInfo(open, 'all'));
  requireServing(info.stats, connection.address);
  const reading = readingOf(info);
  reading.gauges.maxConnections ??= link.probed.maxConnections;
  reading.gauges.unservedSlots = unservedSlotsOf(await askClusterInfo(link, info.stats));
  if (link.probed.role !== reading.role) await link.probeAgain();
  return { ...reading, at: answeredAt, latencyMs: answeredAt - sentAt, own: ownBefore };
}

export async function details(link: RedisLink): Promise<NodeDetails> {
  await link.connection();
  if (link.probed.role === 'proxy') return twemproxyDetails();
  const stats = link.probed.refusals.stats
    ? {}
    : (await link.using('stats', (open) => askInfo(open, 'all'))).info.stats;
  const withheld = { 'Figures, replication and persistence': link.probed.refusals.stats, ...link.probed.restrictions };
  const restrictions = Object.entries(withheld).flatMap(([label, fault]) =>
    fault ? { label, text: fault.message } : [],
  );
  return { panels: panelsOf(stats, await askClusterInfo(link, stats), restrictions), backends: [] };
}
