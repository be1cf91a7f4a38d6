import type { FactName } from '@/lib/engines/cache-node';
import type { Endpoint } from '@/lib/engines/endpoint';
import { extentOf } from '@/lib/engines/slice-extent';
import type { Slice, SlicedKey, SliceRequest, SliceSource } from '@/lib/engines/slice-source';
import { batchesOf } from '@/lib/model/batches';
import { Fault } from '@/lib/model/fault';
import type { Database } from '@/lib/model/memory';
import type { Stats } from '@/lib/model/stats';
import { hashOf } from '@/lib/naming/hashes';
import { askInfo } from '../figures';
import { databasesOf, isReplica } from '../info';
import { describeKeys, LOOKUPS, lookupCommand } from '../keys/keys';
import type { RedisLink } from '../link';
import { productOf } from '../product';
import type { Reader } from '../reader';
import { isKeyRefusal, refusalOf } from '../replies';
import { oneTablePlan, ownSlots, type Plan, slotPlan } from './plan';
import { hostRefusal } from './refusal';
import { opaqueCursor, PARTS, walkStretches } from './walk';

const LOOKED_UP_AT_ONCE = 1000;
/** About twice what a key costs an idle server, and what it costs a busy one. */
const KEY_MS = 0.01;
const SLOT_MS = 0.003;
/** A count this many times off what the cursor promised is no matter of chance, give or take `SLACK_KEYS`. */
const MOST_OFF = 4;
const SLACK_KEYS = 100;

function hasSlotTables(stats: Stats): boolean {
  const { product, version } = productOf(stats);
  const since = { Redis: '7.4', Valkey: '8' }[product];
  return since !== undefined && (version ?? since).localeCompare(since, 'en', { numeric: true }) >= 0;
}

/** Asked once, or the server's error counts and its ACL log would get an entry for every key. */
async function factsOffered(reader: Reader, stats: Stats): Promise<FactName[]> {
  const key = Buffer.from('cachescope:probe');
  const replies = await reader.send([lookupCommand(LOOKUPS.ttl, key), lookupCommand(LOOKUPS.idle, key)]);
  const [noTtl, noIdle] = ['PTTL', 'OBJECT'].map((name, at) =>
    isKeyRefusal(replies[at]) ? null : refusalOf(replies[at], name),
  );
  if (noTtl) throw noTtl;
  return noIdle || stats.maxmemory_policy?.includes('lfu') ? ['bytes', 'ttl'] : ['bytes', 'ttl', 'idle'];
}

function stopIfCancelled(signal: AbortSignal): void {
  if (signal.aborted) throw new Fault('cancelled', 'The sample was cancelled.');
}

/** All names come before any lookup, so that a server with another kind of cursor is found out at little cost. */
async function namesIn(reader: Reader, { db, keys, expiring }: Database, plan: Plan, signal: AbortSignal) {
  // While a table shrinks, SCAN can repeat a key.
  const found = new Map<string, { name: Buffer; place: number }>();
  const isPart = plan.share < 1;
  for await (const page of walkStretches(reader, db, plan.stretchesOf(keys))) {
    stopIfCancelled(signal);
    for (const key of page) found.set(key.name.toString('latin1'), key);
    if (found.size <= MOST_OFF * keys * plan.share + SLACK_KEYS) continue;
    throw isPart ? opaqueCursor(reader.address) : new Fault('busy', `${reader.address} is filling up too fast.`);
  }
  // Keys that have expired are counted until the server reaches them, but never listed.
  const lasting = (keys - (expiring ?? keys)) * plan.share;
  if (isPart && found.size < lasting / MOST_OFF - SLACK_KEYS) throw opaqueCursor(reader.address);
  return [...found.values()];
}

async function readSlice(link: RedisLink, request: SliceRequest, visit: (key: SlicedKey) => void): Promise<Slice> {
  const { info } = await askInfo(await link.connection());
  const { stats } = info;
  const clustered = stats.cluster_enabled === '1';
  if (clustered && isReplica(info)) {
    throw new Fault('unsupported', 'A replica in a Redis Cluster answers no lookups. Its primary is sampled instead.');
  }
  const reader = await link.reader();
  const facts = await factsOffered(reader, stats);
  const databases = databasesOf(info).filter(({ db }) => db === (request.db ?? db));
  const items = databases.reduce((sum, { keys }) => sum + keys, 0);
  const parts = extentOf(request, items, PARTS);
  const slots = clustered ? await ownSlots(reader) : [];
  const bySlot = slots.length > 0 && hasSlotTables(stats);

  const plans: Plan[] = [];
  const startedAt = performance.now();
  let looked = 0;
  for (const database of databases) {
    const { db } = database;
    const plan = bySlot ? await slotPlan(reader, db, slots, parts, request.keys) : oneTablePlan(parts);
    plans.push(plan);
    const found = await namesIn(reader, database, plan, request.signal);
    for (const batch of batchesOf(found, LOOKED_UP_AT_ONCE)) {
      const names = batch.map(({ name }) => name);
      const described = await describeKeys(reader, names, db, facts);
      stopIfCancelled(request.signal);
      for (const [at, { name, place }] of batch.entries()) {
        const known = described[at];
        if (!known) continue;
        // Field by field, since spreading each key took a tenth of a census.
        const { type, bytes, ttlSec, idleSec, slab, fetched } = known;
        visit({ type, bytes, ttlSec, idleSec, slab, fetched, source: name, start: 0, end: name.length, db, place });
      }
    }
    looked += found.length;
  }
  const owned = Buffer.from(slots.join());
  return {
    share: plans[0]?.share ?? 1,
    bookmark: String(parts),
    // Redis seeds its hash at each start. Keys whose slot went to another node were not lost.
    table: `${stats.run_id}:${request.db ?? 'all'}:${hashOf(owned, 0, owned.length)}`,
    covers: (place) => plans.every((plan) => place % PARTS < plan.partsIn(Math.floor(place / PARTS))),
    serverMs: Math.min(performance.now() - startedAt, looked * KEY_MS + (bySlot ? slots.length * SLOT_MS : 0)),
  };
}

export function redisSlices(link: RedisLink, endpoint: Endpoint): SliceSource {
  function refusal(): Fault | null {
    const { unsliceable, refusals, restrictions } = link.probed;
    return hostRefusal(endpoint) ?? unsliceable ?? refusals.keys ?? refusals.stats ?? restrictions['Key sizes'] ?? null;
  }
  return {
    sliceRefusal: () => refusal()?.message ?? null,
    async readSlice(request, visit) {
      stopIfCancelled(request.signal);
      if (!hostRefusal(endpoint)) await link.connection();
      const refused = refusal();
      if (refused) throw refused;
      return link.using('keys', () => readSlice(link, request, visit));
    },
  };
}
