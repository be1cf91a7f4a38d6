import type { Figure } from '@/lib/model/metrics';
import { batchesWithin, type Reader } from '../reader';
import { type Command, isError, numberOf, type Reply } from '../replies';
import { sendKeyed } from '../topology/redirects';
import { LOOKUP_BYTES } from './keys';

const BATCH_KEYS = 250;
const LENGTH_COMMANDS: Record<string, string> = { list: 'LLEN', zset: 'ZCARD', hash: 'HLEN' };

/** No collection is empty, so a length of 0 is a miss. */
const found = (reply: Reply) => reply !== 0;

export async function countMembers(
  reader: Reader,
  collections: { key: Buffer; type: string }[],
  db: number,
): Promise<Figure[]> {
  const counts: Figure[] = [];
  for await (const batch of batchesWithin(reader, collections, ({ key }) => key.length + LOOKUP_BYTES, BATCH_KEYS)) {
    const commands = batch.map(({ key, type }): Command => ({ args: [LENGTH_COMMANDS[type] ?? 'LLEN', key], found }));
    const replies = await sendKeyed(reader, commands, { db });
    counts.push(...replies.map((reply) => (isError(reply) ? null : numberOf(reply))));
  }
  return counts;
}
