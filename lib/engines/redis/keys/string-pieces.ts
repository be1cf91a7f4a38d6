import { createHash } from 'node:crypto';
import type { ValueStream } from '@/lib/engines/cache-node';
import { Fault } from '@/lib/model/fault';
import type { Sender } from '../connection';
import type { Reader } from '../reader';
import { command, isError, numberOf } from '../replies';
import { sendKeyed } from '../topology/redirects';
import { readerOf } from './key-reads';

/** The first `end` bytes of a string that has `length`. */
interface Span {
  key: Buffer;
  db: number;
  length: number;
  end: number;
}

const changed = () => new Fault('conflict', 'The value changed while it was being read in pieces. Try again.');

async function* rangesOf(reader: Reader, sender: Sender, { key, db, length, end }: Span): AsyncGenerator<Buffer> {
  const read = readerOf(sender, key, db, 0);
  for (let at = 0; at < end; ) {
    const stop = Math.min(end, at + (await reader.room()).pieceBytes);
    const [lengthNow, piece] = (await read(['STRLEN', key], ['GETRANGE', key, at, stop - 1])) ?? [];
    if (lengthNow !== length || !Buffer.isBuffer(piece) || piece.length !== stop - at) throw changed();
    at = stop;
    yield piece;
  }
}

/** The last piece is held back until the value is known not to have changed, so a torn copy never looks whole. */
async function* piecesOf(reader: Reader, span: Span): AsyncGenerator<Buffer> {
  const { sender, end } = await reader.borrow();
  const { key, db } = span;
  let clean = false;
  let last: Buffer | undefined;
  try {
    const isWatched = !isError((await sendKeyed(sender, [command('WATCH', key)], { db }))[0]);
    const digest = createHash('sha1');
    for await (const piece of rangesOf(reader, sender, span)) {
      digest.update(piece);
      if (last) yield last;
      last = piece;
    }
    const [, verdict] = isWatched ? await sender.send([command('MULTI'), command('EXEC')], { db }) : [];
    if (!Array.isArray(verdict)) {
      // WATCH may be withheld, and a new TTL trips it too. A second reading settles it.
      const again = createHash('sha1');
      for await (const piece of rangesOf(reader, reader, span)) again.update(piece);
      if (!again.digest().equals(digest.digest())) throw changed();
    }
    clean = !isError(verdict);
  } finally {
    end(clean);
  }
  if (last) yield last;
}

export async function joinedPieces(reader: Reader, span: Span): Promise<Buffer> {
  const data = Buffer.alloc(span.end);
  let at = 0;
  for await (const piece of piecesOf(reader, span)) at += piece.copy(data, at);
  return data;
}

export async function streamString(reader: Reader, key: Buffer, db: number): Promise<ValueStream | null> {
  const read = readerOf(reader, key, db, 0);
  const { pieceBytes } = await reader.room();
  const [lengthReply, start] = (await read(['STRLEN', key], ['GETRANGE', key, 0, pieceBytes - 1])) ?? [];
  const length = numberOf(lengthReply);
  if (length === null) return null;
  async function* whole(data: Buffer) {
    yield data;
  }
  const isWhole = Buffer.isBuffer(start) && start.length === length;
  return { length, chunks: isWhole ? whole(start) : piecesOf(reader, { key, db, length, end: length }) };
}
