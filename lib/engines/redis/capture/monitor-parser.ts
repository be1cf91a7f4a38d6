import type { TrafficEvent } from '@/lib/engines/traffic-source';
import { Fault } from '@/lib/model/fault';
import type { KeyPositions } from './key-positions';

const [LF, QUOTE, BACKSLASH, LETTER_X] = [0x0a, 0x22, 0x5c, 0x78];
const ESCAPES: Record<number, number> = { 110: 10, 114: 13, 116: 9, 97: 7, 98: 8 };
const HEAD = /^\+(\d+\.\d+) \[(\d+) (.*)\] $/;
const STREAM_ID = /^([$>+]|\d+(-\d+)?)$/;
export const MAX_KEY_BYTES = 1024;

const hexDigit = (byte: number) => (byte & 15) + (byte > 0x39 ? 9 : 0);

/**
 * Reads `+1700000000.000001 [0 10.0.0.1:5000] "set" "key" "value"` a byte at a time. It holds one key at most: of any
 * other argument it takes only the length, so a line of any size costs the same memory.
 */
export class MonitorParser {
  /** Operations left out because their key is longer than `MAX_KEY_BYTES`. */
  skipped = 0;
  /** The server's clock at the latest line. */
  time = 0;
  private state: 'head' | 'gap' | 'word' | 'escape' | 'hex-high' | 'hex-low' = 'head';
  private answered = false;
  private readonly word = Buffer.alloc(MAX_KEY_BYTES);
  private readonly key = Buffer.alloc(MAX_KEY_BYTES);
  private length = 0;
  private keeps = true;
  private high = 0;
  private index = 0;
  private positions: KeyPositions | undefined;
  private first = 0;
  private last = 0;
  /** The index of the key that waits for its value's length; 0 for none. */
  private keyAt = 0;
  private readonly event: TrafficEvent = {
    time: 0,
    kind: 'other',
    command: '',
    source: this.key,
    start: 0,
    end: 0,
    ok: null,
    bytes: null,
    ttlSec: null,
    slab: null,
    client: '',
    db: 0,
  };

  /** `onAnswer` gets the first line, `+OK` or a refusal, and may throw. */
  constructor(
    private readonly commands: ReadonlyMap<string, KeyPositions>,
    private readonly onAnswer: (line: string) => void,
    private readonly visit: (event: TrafficEvent) => void,
  ) {}

  push(chunk: Buffer): void {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at] as number;
      switch (this.state) {
        case 'word':
          if (byte === QUOTE) this.endWord();
          else if (byte === BACKSLASH) this.state = 'escape';
          else this.take(byte);
          break;
        case 'head':
          this.readHead(byte);
          break;
        case 'gap':
          if (byte === QUOTE) this.startWord();
          else if (byte === LF) this.endLine();
          break;
        case 'escape':
          this.state = byte === LETTER_X ? 'hex-high' : 'word';
          if (byte !== LETTER_X) this.take(ESCAPES[byte] ?? byte);
          break;
        case 'hex-high':
          this.high = hexDigit(byte);
          this.state = 'hex-low';
          break;
        case 'hex-low':
          this.take(this.high * 16 + hexDigit(byte));
          this.state = 'word';
      }
    }
  }

  private take(byte: number): void {
    if (this.keeps && this.length < MAX_KEY_BYTES) this.word[this.length] = byte;
    this.length++;
  }

  private text(): string {
    return this.word.toString('latin1', 0, Math.min(this.length, MAX_KEY_BYTES));
  }

  private readHead(byte: number): void {
    if (byte !== LF && !(byte === QUOTE && this.answered) && this.length < MAX_KEY_BYTES) this.take(byte);
    else if (this.answered) this.endHead(byte);
    else {
      this.answered = true;
      this.onAnswer(this.text().trimEnd());
      this.endLine();
    }
  }

  private endHead(byte: number): void {
    const head = byte === QUOTE && HEAD.exec(this.text());
    if (!head) throw new Fault('bad-reply', 'The server sent a line that MONITOR would not send.');
    this.time = this.event.time = Number(head[1]) * 1000;
    this.event.db = Number(head[2]);
    this.event.client = head[3] ?? '';
    this.startWord();
  }

  private isKey(): boolean {
    const { index, first, last, positions } = this;
    return positions !== undefined && index >= first && index <= last && (index - first) % positions.step === 0;
  }

  private startWord(): void {
    this.state = 'word';
    this.length = 0;
    const { index, positions } = this;
    this.keeps = index === 0 || index === positions?.countAt || positions?.streams || this.isKey();
  }

  private endWord(): void {
    const { index, positions, event } = this;
    if (index === 0) this.startCommand(this.commands.get(this.text().toLowerCase()));
    else if (index === positions?.countAt)
      [this.first, this.last] = [index + 1, index + Number(this.text()) * positions.step];
    else if (positions?.streams) this.endStreamWord();
    else if (this.keeps) this.holdKey();
    else if (positions?.value === 'rest' || positions?.value === index - this.keyAt) {
      event.bytes = (event.bytes ?? 0) + this.length;
    }
    this.index++;
    this.state = 'gap';
  }

  /** How many keys there are shows only at the line's end, so the first word that looks like an id ends them. */
  private endStreamWord(): void {
    const { index } = this;
    if (this.last === 0 && this.text().toLowerCase() === 'streams') [this.first, this.last] = [index + 1, Infinity];
    else if (!this.isKey()) return;
    else if (index > this.first && STREAM_ID.test(this.text())) this.last = index - 1;
    else this.holdKey();
  }

  private startCommand(positions: KeyPositions | undefined): void {
    this.positions = positions;
    if (!positions) return;
    this.first = positions.first;
    this.last = positions.last;
    this.event.command = positions.command;
    this.event.kind = positions.kind;
  }

  private holdKey(): void {
    this.releaseKey();
    const { others, first = 0 } = this.positions ?? {};
    if (others && this.index > first) this.event.kind = others;
    if (this.length > MAX_KEY_BYTES) this.skipped++;
    else {
      this.event.end = this.word.copy(this.key, 0, 0, this.length);
      this.keyAt = this.index;
    }
  }

  private releaseKey(): void {
    if (this.keyAt) this.visit(this.event);
    this.keyAt = 0;
    this.event.bytes = null;
  }

  private endLine(): void {
    if (this.positions?.blocks) this.keyAt = 0;
    this.releaseKey();
    this.state = 'head';
    this.positions = undefined;
    this.index = 0;
    this.length = 0;
    this.keeps = true;
  }
}
