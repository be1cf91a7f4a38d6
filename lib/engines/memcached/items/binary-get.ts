import { connectionFault } from '@/lib/engines/connection-fault';
import { Fault } from '@/lib/model/fault';
import type { Dialer } from '../dialer';
import { badReply } from '../reply-faults';
import { type Item, MAX_ITEM_BYTES } from './item-commands';

const HEADER_BYTES = 24;
const FLAGS_BYTES = 4;
const REQUEST = 0x80;
const RESPONSE = 0x81;
const NOT_FOUND = 1;

function requestFor(key: Buffer): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header[0] = REQUEST;
  header.writeUInt16BE(key.length, 2);
  header.writeUInt32BE(key.length, 8);
  return Buffer.concat([header, key]);
}

type OnHead = (found: boolean) => void;

async function readReply(chunks: AsyncIterable<Buffer>, maxBytes: number, onHead: OnHead): Promise<Item | null> {
  const start = HEADER_BYTES + FLAGS_BYTES;
  let head = Buffer.alloc(0);
  let item: Item | undefined;
  let filled = 0;
  for await (let chunk of chunks) {
    if (!item) {
      head = Buffer.concat([head, chunk]);
      if (head[0] !== RESPONSE) throw badReply('something other than a binary reply to "get"');
      if (head.length < HEADER_BYTES) continue;
      const status = head.readUInt16BE(6);
      if (status === NOT_FOUND) {
        onHead(false);
        return null;
      }
      if (status !== 0) throw new Fault('rejected', `The server refused a binary "get" with status ${status}.`);
      const length = head.readUInt32BE(8) - FLAGS_BYTES;
      if (length < 0 || length > MAX_ITEM_BYTES) throw badReply('a value of an impossible length');
      if (head.length < start) continue;
      onHead(true);
      const data = Buffer.alloc(Math.min(length, maxBytes));
      item = { data, length, flags: head.readUInt32BE(HEADER_BYTES), cas: String(head.readBigUInt64BE(16)) };
      chunk = head.subarray(start);
    }
    filled += chunk.copy(item.data, filled);
    if (filled === item.data.length) return item;
  }
  throw badReply('only part of a value');
}

/** Reads a key that `gets` cannot name, on a socket of its own: a connection keeps the protocol that it began with. */
export async function binaryGet(dialer: Dialer, key: Buffer, maxBytes: number, onHead: OnHead): Promise<Item | null> {
  const { address, timeoutMs } = dialer;
  const socket = dialer.open();
  const expire = () => socket.destroy(new Fault('timeout', `${address} did not answer within ${timeoutMs} ms.`));
  // It runs out only when nothing has moved for that long.
  socket.setTimeout(timeoutMs, expire);
  try {
    socket.write(requestFor(key));
    return await readReply(socket, maxBytes, onHead);
  } catch (error) {
    throw connectionFault(error, address);
  } finally {
    socket.destroy();
  }
}
