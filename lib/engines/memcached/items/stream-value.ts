import type { Socket } from 'node:net';
import type { ValueStream } from '@/lib/engines/cache-node';
import { connectionFault } from '@/lib/engines/connection-fault';
import { Deadline } from '@/lib/engines/deadline';
import type { OwnTraffic } from '@/lib/engines/reading';
import { Fault } from '@/lib/model/fault';
import type { Dialer } from '../dialer';
import { speaksMeta } from '../identity';
import type { Link } from '../link';
import { openLoggedIn } from '../login';
import { badReply } from '../reply-faults';
import { MAX_LINE_BYTES } from '../reply-reader';
import { describeCommand, getCommand } from './item-commands';
import { readValue } from './items';
import { wholeValue } from './whole-value';
import { plainWordOf, wireKeyOf } from './wire-key';

/** A smaller item is not worth a socket of its own. */
const STREAMED_BYTES = 2 ** 20;
/** A stream that is never walked must not keep its socket, and its item, for ever. */
const ABANDONED_MS = 120_000;

/** The deadline runs only while a chunk is wanted, so a slow reader is not taken for a slow server. */
function chunkReader(socket: Socket, { address, timeoutMs }: Dialer): () => Promise<Buffer> {
  const chunks = socket[Symbol.asyncIterator]();
  const expire = () => socket.destroy(new Fault('timeout', `${address} did not answer within ${timeoutMs} ms.`));
  return async () => {
    const deadline = new Deadline(timeoutMs, expire);
    try {
      const { done, value } = await chunks.next();
      if (done) throw new Fault('disconnected', `${address} closed the connection.`);
      return value;
    } catch (error) {
      throw connectionFault(error, address);
    } finally {
      deadline.clear();
    }
  };
}

async function openItem(socket: Socket, dialer: Dialer, word: string, own: OwnTraffic): Promise<ValueStream | null> {
  const next = chunkReader(socket, dialer);
  const { request, reply } = getCommand(word, 0, own);
  socket.write(request, 'latin1');
  let head = await next();
  while (!head.includes('\r\n')) {
    if (head.length > MAX_LINE_BYTES) throw badReply('a line that does not end');
    head = Buffer.concat([head, await next()]);
  }
  const lineEnd = head.indexOf('\r\n');
  reply.next();
  const length = reply.next(head.toString('utf8', 0, lineEnd)).value?.length;
  if (length === undefined) return null;

  async function* chunks(left: number) {
    try {
      for (let chunk = head.subarray(lineEnd + 2); ; chunk = await next()) {
        if (chunk.length > 0) yield chunk.subarray(0, left);
        left -= chunk.length;
        if (left <= 0) return;
      }
    } finally {
      socket.destroy();
    }
  }
  return { length, chunks: chunks(length) };
}

/** A large item is left with the server until it is taken. Once asked for, it does not change. */
export async function streamValue(link: Link, name: Buffer, own: OwnTraffic): Promise<ValueStream | null> {
  const key = wireKeyOf(name);
  const word = plainWordOf(key);
  const described = speaksMeta((await link.probed()).identity) ? await link.send(describeCommand(key)) : null;
  if (word === null || (described?.facts.bytes ?? 0) <= STREAMED_BYTES) {
    return wholeValue((maxBytes) => readValue(link, name, maxBytes, own));
  }
  const socket = await openLoggedIn(link.dialer, new AbortController().signal);
  socket.setTimeout(ABANDONED_MS, () => socket.destroy());
  let stream: ValueStream | null = null;
  try {
    // Its errors are met by whoever reads next.
    socket.on('error', () => {});
    stream = await link.turns.take(() => openItem(socket, link.dialer, word, own));
    return stream;
  } finally {
    if (!stream) socket.destroy();
  }
}
