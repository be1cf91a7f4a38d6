import type { BlamedKey } from '@/lib/model/advice';
import { keyBytesOf, keyNameOf } from '@/lib/model/key-name';
import type { Database } from '@/lib/model/memory';
import type { Stats } from '@/lib/model/stats';
import { MB, type SlowLog } from '@/lib/model/tools';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { toolOf } from '@/lib/tools/offered';
import { cannotTell, type SlowCalls, type Slowness } from './facts';
import { grouped } from './grouped';
import { WINDOW_MS } from './recent';

/** Redis's own default, so that a log that is set to take more does not make more of it slow. */
const SLOW_MS = 10;
/** A busy host stretches any command now and then, so a cause must recur, or stall the server for long. */
const REPEATS = 3;
const STALL_MS = 100;
const HUGE_BYTES = MB;
const MOST_KEYS = 3;
const MOST_DATABASES = 4;

type Entry = SlowLog['entries'][number];

const totalMsOf = (entries: Entry[]) => entries.reduce((sum, { durationMs }) => sum + durationMs, 0);

/** The groups that amount to a cause, most time first, each with its slowest call first. */
const causesAmong = (entries: Entry[], by: (entry: Entry) => string) =>
  grouped(
    entries.toSorted((a, b) => b.durationMs - a.durationMs),
    by,
  )
    .filter((calls) => calls.length >= REPEATS || calls[0].durationMs >= STALL_MS)
    .sort((a, b) => totalMsOf(b) - totalMsOf(a));

function summaryOf(calls: [Entry, ...Entry[]], stats: Stats): SlowCalls {
  const [{ name, client, durationMs }] = calls;
  // The log has a command as it was typed, and the statistics have it by its real name.
  const stat = `cmdstat_${name.toLowerCase()}`;
  const real = Object.keys(stats).some((each) => each.split('|')[0] === stat);
  return { command: real ? name : null, client, count: calls.length, worstMs: durationMs, totalMs: totalMsOf(calls) };
}

/** The log does not say which database a key is in, so the largest key of that name is taken. */
async function hugeKeyOf({ id: node, cache }: WatchedNode, id: string, databases: Database[] | null) {
  const bytes = Buffer.from(keyBytesOf(id));
  const fullest = databases?.toSorted((a, b) => b.keys - a.keys).slice(0, MOST_DATABASES);
  let largest: { type: string | null; key: BlamedKey } | null = null;
  for (const db of fullest?.map((each) => each.db) ?? [undefined]) {
    // Where a key cannot be measured, the command is still named.
    const [facts] = await cache.describeKeys([bytes], { db, facts: ['type', 'bytes'] }).catch(() => []);
    if (!facts?.bytes || facts.bytes < (largest?.key.bytes ?? HUGE_BYTES)) continue;
    largest = { type: facts.type, key: { id, name: keyNameOf(bytes), db, node, bytes: facts.bytes } };
  }
  return largest;
}

/** What the application has lately been slow with, from the slow log. */
export async function slownessOf(
  node: WatchedNode,
  databases: Database[] | null,
  settings: Stats | null,
): Promise<Slowness> {
  const log = await node.shared.read('slow-log', async () =>
    (await toolOf(node.cache, 'slowLog'))(settings ?? undefined),
  );
  if ((log.thresholdMs ?? 0) < 0) cannotTell('The slow log is off: slowlog-log-slower-than is negative.');
  const { stats = {}, gauges } = node.current?.reading ?? {};
  const since = (gauges?.clock ?? Date.now()) - WINDOW_MS;
  // A replica logs the writes of its primary without their sender. Before Redis 7, EXEC repeats its commands' time.
  const isRepeat = ({ client, name }: Entry) =>
    name === 'EXEC' || (stats.master_port !== undefined && client?.endsWith(`:${stats.master_port}`));
  const recent = log.entries.filter((entry) => entry.time >= since && entry.durationMs >= SLOW_MS && !isRepeat(entry));
  let unexplained = recent.filter(({ own }) => own === false);

  const hugeKeys: Slowness['hugeKeys'] = [];
  const keyed = unexplained.filter(({ keyId }) => keyId !== null);
  for (const calls of causesAmong(keyed, ({ keyId }) => keyId ?? '').slice(0, MOST_KEYS)) {
    const huge = await hugeKeyOf(node, calls[0].keyId ?? '', databases);
    if (!huge) continue;
    hugeKeys.push({ ...summaryOf(calls, stats), ...huge });
    unexplained = unexplained.filter((entry) => !calls.includes(entry));
  }
  const commands = causesAmong(unexplained, ({ name }) => name).map((calls) => summaryOf(calls, stats));

  const doubtful = causesAmong(
    recent.filter(({ own }) => own === null),
    ({ name }) => name,
  );
  if (doubtful.length > 0 && commands.length + hugeKeys.length === 0) {
    cannotTell("Its slow commands could be Cachescope's own. Telling them apart needs Redis 4 and CLIENT SETNAME.");
  }
  return { commands, hugeKeys };
}
