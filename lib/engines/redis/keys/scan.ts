import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { ListedKey, ListRequest } from '@/lib/engines/cache-node';
import { Fault } from '@/lib/model/fault';
import type { Reader } from '../reader';
import { command, faultOf, isError, type Reply, textOf, unexpectedReply } from '../replies';
import { UNKNOWN_FACTS } from './keys';
import { PageSize } from './page-size';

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

/** Gives the function that asks for each page of one scan, with a COUNT of at most `most`. */
export function scanPages(reader: Reader, db: number | undefined, pattern: Buffer | undefined) {
  const match = pattern ? ['MATCH', pattern] : [];
  const size = new PageSize();
  return async (cursor: string, most: number) => {
    const count = size.next(await reader.room(), most);
    const [reply = null] = await reader.send([command('SCAN', cursor, ...match, 'COUNT', count)], { db });
    if (isError(reply)) throw faultOf(reply, 'SCAN', reader.address);
    size.note(reply);
    return { ...scanPageOf(reply, reader.address), count };
  };
}

export async function scanKeys(
  connection: Reader,
  { db, prefix, signal }: ListRequest,
  visit: (key: ListedKey) => void,
): Promise<void> {
  const nextPage = scanPages(connection, db, prefix?.length ? prefixPattern(prefix) : undefined);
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
    return nextPage(cursor, PAGE_KEYS).finally(stopIfCancelled);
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
