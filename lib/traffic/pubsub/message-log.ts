import { clippedNameOf, LONGEST_WHOLE_NAME } from '@/lib/model/key-name';
import { KEPT_MESSAGES, type Message } from '@/lib/model/pubsub';
import { decodeValue } from '@/lib/values/decode';
import { textOf } from '@/lib/values/text-of';

const KEPT_BYTES = 64 * 1024;
const SHOWN_CHARS = 16 * 1024;
/** A page asks every second, and the poll must get its turn. */
const DECODE_MS = 100;

type Arrival = Pick<Message, 'number' | 'time' | 'node' | 'bytes'> & { channel: Buffer | string; start: Buffer };

function decode({ start, channel, ...facts }: Arrival): Message {
  const decoded = decodeValue(start, { truncated: start.length < facts.bytes });
  const name = typeof channel === 'string' ? channel : clippedNameOf(channel);
  return { ...facts, channel: name, layers: decoded.layers, guessed: decoded.guessed, ...textOf(decoded, SHOWN_CHARS) };
}

/** The latest messages. Adding never waits for a reader, and only what is read is decoded, once. */
export class MessageLog {
  count = 0;
  bytes = 0;
  private readonly ring: (Arrival | Message)[] = [];

  add(node: string, channel: Buffer, payload: Buffer): void {
    this.bytes += payload.length;
    // Copied, or a short message would keep alive the whole chunk that it came in.
    this.ring[this.count++ % KEPT_MESSAGES] = {
      number: this.count,
      time: Date.now(),
      node,
      bytes: payload.length,
      channel: channel.length > LONGEST_WHOLE_NAME ? clippedNameOf(channel) : Buffer.from(channel),
      start: Buffer.from(payload.subarray(0, KEPT_BYTES)),
    };
  }

  after(number: number): { messages: Message[]; more: boolean } {
    const deadline = performance.now() + DECODE_MS;
    const messages: Message[] = [];
    for (let at = Math.max(number, this.count - KEPT_MESSAGES); at < this.count; at++) {
      if (messages.length > 0 && performance.now() > deadline) return { messages, more: true };
      const kept = this.ring[at % KEPT_MESSAGES];
      if (!kept) break;
      const message = 'start' in kept ? decode(kept) : kept;
      this.ring[at % KEPT_MESSAGES] = message;
      messages.push(message);
    }
    return { messages, more: false };
  }

  release(): void {
    this.ring.length = 0;
  }
}
