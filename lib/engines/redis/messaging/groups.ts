import type { PendingRequest } from '@/lib/engines/messaging';
import type { Consumer, ConsumerGroup, GroupsReply, PendingEntry, PendingPage } from '@/lib/model/consumer-groups';
import { Fault, isFault } from '@/lib/model/fault';
import { clippedNameOf } from '@/lib/model/key-name';
import { formatCount } from '@/lib/model/units';
import { noRoomFor } from '../headroom';
import { readerOf } from '../keys/key-reads';
import { batchesWithin, type Reader } from '../reader';
import { type Command, numberOf, pairsOf, type Reply, textOf } from '../replies';

const MOST_GROUPS = 100;
const MOST_CONSUMERS_SHOWN = 50;
/** Over all groups. Redis lists a group's consumers in one go, and workers with random names leave thousands behind. */
const MOST_CONSUMERS_READ = 20_000;
/** A consumer or a pending entry in a reply, with a name as long as a host's and a UUID. */
const ROW_BYTES = 160;
const BATCH_READS = 100;
const PAGE_ENTRIES = 100;

const rowsOf = (reply: Reply | undefined): Reply[] => (Array.isArray(reply) ? reply : []);
const recordsOf = (reply: Reply | undefined): Record<string, Reply>[] =>
  rowsOf(reply).map((row) => Object.fromEntries(pairsOf(row).map(([name, value]) => [String(name), value])));
const bufferOf = (reply: Reply | undefined) => (Buffer.isBuffer(reply) ? reply : Buffer.alloc(0));
const named = (name: Reply | undefined) => ({
  name: clippedNameOf(bufferOf(name)),
  id: bufferOf(name).toString('base64url'),
});
const nameOf = ({ id }: { id: string }) => Buffer.from(id, 'base64url');

const entriesOf = (reply: Reply | undefined): PendingEntry[] =>
  rowsOf(reply)
    .map(rowsOf)
    .map(([id, consumer, waitingMs, deliveries]) => ({
      id: String(id),
      consumer: named(consumer).name,
      waitingMs: Number(waitingMs),
      deliveries: Number(deliveries),
    }));

function consumersOf(reply: Reply | undefined): Consumer[] {
  const holds = ({ pending }: Record<string, Reply>) => Math.sign(Number(pending));
  return recordsOf(reply)
    .sort((a, b) => holds(b) - holds(a) || Number(b.idle) - Number(a.idle))
    .slice(0, MOST_CONSUMERS_SHOWN)
    .map(({ name, pending, idle }) => ({
      ...named(name),
      pending: Number(pending),
      idleMs: Number(idle),
      oldest: null,
    }));
}

interface Question {
  args: Command['args'];
  rows: number;
  answer(reply: Reply | undefined): void;
}

/** Redis answers these reads with an error once the key or the group has gone. */
function streamReader(reader: Reader, key: Buffer, db: number) {
  const read = readerOf(reader, key, db, 0);
  return (...reads: Command['args'][]) =>
    read(...reads).catch((error: unknown) => {
      if (!isFault(error, 'rejected') || !/: (NOGROUP|ERR no such key)/.test(error.message)) throw error;
      throw new Fault('not-found', 'The stream has no such group. One of them may have just been deleted.');
    });
}

export async function readGroups(reader: Reader, key: Buffer, db: number): Promise<GroupsReply | null> {
  const read = streamReader(reader, key, db);
  async function ask(questions: Question[]): Promise<void> {
    const bytesOf = ({ rows }: Question) => key.length + rows * ROW_BYTES;
    for await (const batch of batchesWithin(reader, questions, bytesOf, BATCH_READS)) {
      const replies = await read(...batch.map(({ args }) => args));
      for (const [at, { answer }] of batch.entries()) answer(replies?.[at]);
    }
  }
  const oldestOf = (group: ConsumerGroup, consumer?: Consumer): Question => ({
    args: ['XPENDING', key, nameOf(group), '-', '+', 1, ...(consumer ? [nameOf(consumer)] : [])],
    rows: 1,
    answer: (reply) => Object.assign(consumer ?? group, { oldest: entriesOf(reply)[0] ?? null }),
  });
  const consumersIn = (group: ConsumerGroup): Question => ({
    args: ['XINFO', 'CONSUMERS', key, nameOf(group)],
    rows: group.consumers,
    answer: (reply) => Object.assign(group, { consumerList: consumersOf(reply) }),
  });

  const listed = await read(['XINFO', 'GROUPS', key]);
  if (!listed) return null;
  const all = recordsOf(listed[0]).sort((a, b) => Number(b.pending) - Number(a.pending));
  const room = await reader.room();
  let left = MOST_CONSUMERS_READ;
  const groups = all.slice(0, MOST_GROUPS).map((group): ConsumerGroup => {
    const consumers = Number(group.consumers);
    const problem =
      consumers > left
        ? `At most ${formatCount(MOST_CONSUMERS_READ)} consumers of a stream are read. XGROUP DELCONSUMER removes those that have gone.`
        : (noRoomFor('The list of consumers', consumers * ROW_BYTES, room)?.message ?? null);
    if (!problem) left -= consumers;
    return {
      ...named(group.name),
      pending: Number(group.pending),
      lag: numberOf(group.lag),
      consumers,
      lastDeliveredId: textOf(group['last-delivered-id']) ?? '0-0',
      oldest: null,
      consumerList: [],
      problem,
    };
  });
  await ask(groups.filter(({ consumers, problem }) => consumers > 0 && !problem).map(consumersIn));
  const holders = (group: ConsumerGroup) => group.consumerList.filter(({ pending }) => pending > 0);
  await ask(
    groups
      .filter(({ pending }) => pending > 0)
      .flatMap((group) => [oldestOf(group), ...holders(group).map((consumer) => oldestOf(group, consumer))]),
  );
  const waitOf = ({ oldest }: Consumer) => oldest?.waitingMs ?? -1;
  for (const { consumerList } of groups) consumerList.sort((a, b) => waitOf(b) - waitOf(a));
  return { groups, total: all.length };
}

export async function readPending(
  reader: Reader,
  key: Buffer,
  { db, group, consumer, cursor = '-' }: PendingRequest & { db: number },
): Promise<PendingPage | null> {
  const read = streamReader(reader, key, db);
  // One more than a page gives the cursor: before Redis 6.2 a range cannot leave out its start.
  const replies = await read(['XPENDING', key, group, cursor, '+', PAGE_ENTRIES + 1, ...(consumer ? [consumer] : [])]);
  if (!replies) return null;
  const entries = entriesOf(replies[0]);
  return { entries: entries.slice(0, PAGE_ENTRIES), cursor: entries[PAGE_ENTRIES]?.id ?? null };
}
