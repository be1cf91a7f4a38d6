import { badReply } from '../reply-faults';
import { MAX_LINE_BYTES } from '../reply-reader';

const LF = 0x0a;
const LETTER_S = 0x73;

/** The fields of one line, as the server names them. `key` is still encoded: see `keyOfEvent`. */
export type WatchEvent = ReadonlyMap<string, string>;

export interface WatchListener {
  /** Asked for each event before it is parsed. */
  wants(): boolean;
  event(event: WatchEvent): void;
  /** The server dropped this many because the watcher was slow. It drops others without a word. */
  skipped?(count: number): void;
}

function fieldsOf(line: string): WatchEvent {
  const fields = new Map<string, string>();
  for (const field of line.trimEnd().split(' ')) {
    const equals = field.indexOf('=');
    if (equals > 0) fields.set(field.slice(0, equals), field.slice(equals + 1));
  }
  return fields;
}

export function keyOfEvent(event: WatchEvent): Buffer | null {
  const decoded = event
    .get('key')
    ?.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return decoded === undefined ? null : Buffer.from(decoded, 'latin1');
}

/** Reads what follows a `watch` command of any kind. An event that is not wanted costs one search for its end. */
export class WatchParser {
  private partial: Buffer | null = null;
  private answered = false;

  /** `onAnswer` gets the first line, `OK` or a refusal, and may throw. */
  constructor(
    private readonly listener: WatchListener,
    private readonly onAnswer: (line: string) => void,
  ) {}

  push(chunk: Buffer): void {
    const bytes = this.partial ? Buffer.concat([this.partial, chunk]) : chunk;
    let start = 0;
    for (let end = bytes.indexOf(LF); end >= 0; end = bytes.indexOf(LF, start)) {
      this.readLine(bytes, start, end);
      start = end + 1;
    }
    if (bytes.length - start > MAX_LINE_BYTES) throw badReply(`a line of more than ${MAX_LINE_BYTES} bytes`);
    this.partial = start < bytes.length ? bytes.subarray(start) : null;
  }

  private readLine(bytes: Buffer, start: number, end: number): void {
    if (!this.answered) {
      this.answered = true;
      this.onAnswer(bytes.toString('latin1', start, end).trimEnd());
    } else if (bytes[start] === LETTER_S) {
      const count = Number(fieldsOf(bytes.toString('latin1', start, end)).get('skipped'));
      if (count > 0) this.listener.skipped?.(count);
    } else if (this.listener.wants()) {
      this.listener.event(fieldsOf(bytes.toString('latin1', start, end)));
    }
  }
}
