import { pacer } from '@/lib/jobs/pacer';
import { isFault } from '@/lib/model/fault';
import type { Member } from '@/lib/model/members';
import { type Holding, type NotCache, sumHoldings } from '@/lib/model/not-cache';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { QUEUE_REGISTRIES, queuesBehind, STOCK_QUEUES } from '@/lib/naming/not-cache';
import { type NameSample, sampleNames } from '../scanning/sample-names';
import { requireDatabase } from '../targeting/targets';
import { bytesOf, NotCacheTally } from './tally';

const REGISTERED_QUEUES = 500;
const MAX_LEADS = 2000;

const textOf = ({ name }: Member) => Buffer.from(name.base64 ?? '', 'base64').toString('latin1');

/** Adds the queues that a sample would miss: those at stock names, in registries, and behind sampled keys. */
async function seekQueues(
  cluster: WatchedCluster,
  node: WatchedNode,
  tally: NotCacheTally,
  db: number,
  leads: string[],
) {
  const isHere = (name: string) => !cluster.topology.locate || cluster.holdersOf(bytesOf(name)).includes(node);
  const sought = [...STOCK_QUEUES, ...leads];
  for (const { name, key, type } of await tally.typed(Object.keys(QUEUE_REGISTRIES).filter(isHere))) {
    if (type !== 'set') continue;
    const page = await node.cache.readMembers(key, { db, limit: REGISTERED_QUEUES });
    for (const member of page?.members ?? []) sought.push(...(QUEUE_REGISTRIES[name]?.(textOf(member)) ?? []));
  }
  for (const name of sought.filter(isHere)) tally.addQueue(name);
}

async function tallied({ cache }: WatchedNode, { names, share }: NameSample) {
  const tallies = new Map<number | undefined, NotCacheTally>();
  const tallyOf = (db: number | undefined) => {
    const tally = tallies.get(db) ?? new NotCacheTally(cache, db);
    tallies.set(db, tally);
    return tally;
  };
  // Laravel keeps its cache in one database and its queues in another, so a lead counts for all.
  const leads = new Set<string>();
  const pause = pacer();
  for (const [at, { name, db }] of names.entries()) {
    tallyOf(db).add(name);
    if (share < 1 && leads.size < MAX_LEADS) for (const queue of queuesBehind(name)) leads.add(queue);
    if (at % 1000 === 0) await pause();
  }
  return { tallies, tallyOf, leads: [...leads] };
}

async function surveyNode(cluster: WatchedCluster, node: WatchedNode, db: number | undefined) {
  const sample = await sampleNames(cluster, node, db);
  const { tallies, tallyOf, leads } = await tallied(node, sample);
  const holdings: Holding[] = [...tallies.values()].flatMap((tally) => tally.keys(sample.share));
  let { problem } = sample;
  try {
    if (sample.share < 1 && node.cache.countMembers && node.status !== 'down') {
      const listed = db === undefined && node.cache.capabilities().databases.available;
      for (const each of listed ? await node.cache.databases() : [{ db: db ?? 0 }]) {
        await seekQueues(cluster, node, tallyOf(each.db), each.db, leads);
      }
    }
    for (const tally of tallies.values()) holdings.push(...(await tally.jobs(sample.share === 1)));
  } catch (error) {
    if (!isFault(error)) throw error;
    problem ??= error.message;
  }
  return { id: node.id, holdings: sumHoldings(holdings), sampled: sample.share > 0 && sample.share < 1, problem };
}

/** What a flush would destroy that is not cache. It reads a slice, so its cost does not grow with the cache. */
export async function surveyNotCache(
  cluster: WatchedCluster,
  db = cluster.settings.db,
  nodes = cluster.primaries,
): Promise<NotCache> {
  requireDatabase(cluster, db);
  const surveys = nodes.map((node) => node.shared.read(`not cache in ${db}`, () => surveyNode(cluster, node, db)));
  return { nodes: await Promise.all(surveys) };
}
