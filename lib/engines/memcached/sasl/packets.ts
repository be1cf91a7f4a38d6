import { Header, type Response, Utils } from 'memjs';
import { badReply } from '../reply-faults';

export const Opcode = {
  get: 0x00,
  add: 0x02,
  replace: 0x03,
  delete: 0x04,
  increment: 0x05,
  decrement: 0x06,
  flush: 0x08,
  version: 0x0b,
  append: 0x0e,
  prepend: 0x0f,
  stat: 0x10,
  touch: 0x1c,
  listMechanisms: 0x20,
  login: 0x21,
} as const;

export const Status = { ok: 0x00, notFound: 0x01, notAllowed: 0x20, unknownCommand: 0x81 } as const;

export const REPLY_MAGIC = 0x81;
const HEADER_BYTES = 24;
const BODY_LENGTH_AT = 8;
const CAS_AT = 16;

export interface Request {
  opcode: number;
  key?: Buffer | string;
  extras?: Buffer;
  value?: Buffer;
  /** The server then acts only on this version of the item. */
  cas?: bigint;
}

export interface Packet extends Response {
  /** The whole length of the value, even when `val` was cut. */
  length: number;
}

export function encode({ opcode, key = '', extras, value, cas }: Request, sequence: number): Buffer {
  const bytes = Utils.makeRequestBuffer(opcode, key, extras ?? '', value ?? '', sequence);
  // memjs has no argument for it.
  if (cas !== undefined) bytes.writeBigUInt64BE(cas, CAS_AT);
  return bytes;
}

/**
 * Cuts a stream into packets for memjs to parse. Left to itself, memjs trusts any declared length, copies all that it
 * holds for each chunk, and waits for ever on a header whose lengths disagree.
 */
export class PacketReader {
  private readonly head = Buffer.alloc(HEADER_BYTES);
  private current: { kept: Buffer; size: number; length: number } | null = null;
  private read = 0;

  /** `admit` sees each header before its body is held. It returns how much of the value to keep, or throws. */
  constructor(
    private readonly admit: (header: Packet['header']) => number,
    private readonly visit: (packet: Packet) => void,
  ) {}

  push(chunk: Buffer): void {
    for (let at = 0; at < chunk.length; ) {
      if (this.read === 0 && chunk[at] !== REPLY_MAGIC) throw badReply('something other than a binary memcached reply');
      const into = this.current?.kept ?? this.head;
      const count = Math.min((this.current?.size ?? HEADER_BYTES) - this.read, chunk.length - at);
      if (this.read < into.length) chunk.copy(into, this.read, at, at + count);
      at += count;
      this.read += count;
      if (!this.current && this.read === HEADER_BYTES) this.current = this.begin();
      if (this.current?.size !== this.read) continue;
      const { kept, length } = this.current;
      [this.current, this.read] = [null, 0];
      this.visit({ ...Utils.parseMessage(kept), length });
    }
  }

  private begin() {
    const header = Header.fromBuffer(this.head);
    const beforeValue = header.extrasLength + header.keyLength;
    const length = header.totalBodyLength - beforeValue;
    if (length < 0) throw badReply('a packet whose lengths disagree');
    const keptBody = beforeValue + Math.min(length, this.admit(header));
    const kept = Buffer.alloc(HEADER_BYTES + keptBody);
    this.head.copy(kept);
    kept.writeUInt32BE(keptBody, BODY_LENGTH_AT);
    return { kept, size: HEADER_BYTES + header.totalBodyLength, length };
  }
}
