import type { ValueStream } from '@/lib/engines/cache-node';
import { Fault } from '@/lib/model/fault';
import type { Sender } from '../connection';
import { numberOf } from '../replies';
import { readerOf } from './value';

const PIECE_BYTES = 64 * 1024;

export async function streamString(sender: Sender, key: Buffer, db: number): Promise<ValueStream | null> {
  const read = readerOf(sender, key, db, 0);
  const length = numberOf((await read(['STRLEN', key]))?.[0]);
  if (length === null) return null;
  async function* chunks(end: number) {
    for (let at = 0; at < end; at += PIECE_BYTES) {
      const [now, piece] = (await read(['STRLEN', key], ['GETRANGE', key, at, at + PIECE_BYTES - 1])) ?? [];
      if (now !== end || !Buffer.isBuffer(piece)) throw new Fault('conflict', 'The value changed as it was read.');
      yield piece;
    }
  }
  return { length, chunks: chunks(length) };
}
