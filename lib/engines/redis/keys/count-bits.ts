import { Fault } from '@/lib/model/fault';
import type { Reader } from '../reader';
import { numberOf } from '../replies';
import { readerOf } from './key-reads';

/** BITCOUNT takes time in step with its range, so other clients get their turn after this much. */
const RANGE_BYTES = 4 * 2 ** 20;

export async function countBits(reader: Reader, key: Buffer, db: number, bytes: number): Promise<number> {
  const read = readerOf(reader, key, db, 0);
  let count = 0;
  for (let at = 0; at < bytes; at += RANGE_BYTES) {
    const found = numberOf((await read(['BITCOUNT', key, at, Math.min(bytes, at + RANGE_BYTES) - 1]))?.[0]);
    if (found === null) throw new Fault('not-found', 'The key went while its bits were being counted.');
    count += found;
  }
  return count;
}
