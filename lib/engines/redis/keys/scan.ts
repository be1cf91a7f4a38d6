import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { ListedKey, ListRequest } from '@/lib/engines/cache-node';
import { Fault } from '@/lib/model/fault';
import type { RedisConnection } from '../connection';
import { command, type Reply, textOf, unexpectedReply } from '../replies';
import { UNKNOWN_FACTS } from './keys';

const PAGE_KEYS = 1000;
/** After each stretch of pages the scan rests, so that even a nearby server is never kept busy throughout. */
const STRETCH_MS = 40;
const REST_MS = 4;

/** A MATCH pattern for the keys that start with exactly these bytes. */
function prefixPattern(prefix: Buffer): Buffer {
  return Buffer.from(`${prefix.toString('latin1').replace(/[\\*?[\]]/g, '\\$&')}*`, 'latin1');
}

/** Cursors are unsigned 64-bit numbers, so they stay text. */
export function scanPageOf(reply: Reply, address: string): { cursor: string; found: Reply[] } {
  const [cursorReply, found] = Array.isArray(reply) ? reply : [];
  const cursor = textOf(cursorReply);
  if (cursor === null || !Array.isArray(found)) throw unexpectedReply('SCAN', address);
  return { cursor, found };
}

/** Keeps to one connection: a cursor means nothing to a server that has restarted. */
export async function scanKeys(
  connection: RedisConnection,
  { db, prefix, signal }: ListRequest,
  visit: (key: ListedKey) => void,
): Promise<void> {
  const match = prefix?.length ? ['MATCH', prefixPattern(prefix)] : [];
  const listed: ListedKey = { ...UNKNOWN_FACTS, source: Buffer.alloc(0), start: 0, end: 0 };
  const stopIfCancelled = () => {
    if (signal.aborted) throw new Fault('cancelled', 'The listing was cancelled.');
  };
  let restAt = performance.now() + STRETCH_MS;
  const askPage = async (cursor: string) => {
    if (performance.now() > restAt) {
      await sleep(REST_MS);
      restAt = performance.now() + STRETCH_MS;
    }
    stopIfCancelled();
    const reply = await connection
      .ask(command('SCAN', cursor, ...match, 'COUNT', PAGE_KEYS), { db })
      .finally(stopIfCancelled);
    return scanPageOf(reply, connection.address);
  };
  const visitPage = async (found: Reply[]) => {
    // Lets the request for the next page go out first, so that the server finds it while this one is visited.
    await nextTurn();
    stopIfCancelled();
    for (const key of found) {
      if (!Buffer.isBuffer(key)) throw unexpectedReply('SCAN', connection.address);
      listed.source = key;
      listed.end = key.length;
      visit(listed);
    }
  };
  let page = await askPage('0');
  while (page.cursor !== '0') {
    const next = askPage(page.cursor);
    // Its failure is met below, once this page has been visited.
    next.catch(() => undefined);
    await visitPage(page.found);
    page = await next;
  }
  await visitPage(page.found);
  stopIfCancelled();
}
