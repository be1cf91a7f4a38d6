import { createHash } from 'node:crypto';
import { Fault } from '@/lib/model/fault';
import { LONGEST_WHOLE_NAME } from '@/lib/model/key-name';
import { isShortId } from '@/lib/model/keys';

/** Room for a page of 1,000 keys with names of 100 kB. */
const BUDGET_BYTES = 128 * 2 ** 20;
const LONGEST_WHOLE_ID = Math.ceil((LONGEST_WHOLE_NAME * 4) / 3);

/** The id of a long key does not fit a URL, so a digest can stand for it. This remembers the keys last given one. */
export class ShortIds {
  private readonly keys = new Map<string, Buffer>();
  private bytes = 0;

  constructor(private readonly budgetBytes = BUDGET_BYTES) {}

  /** For `JSON.stringify`. Only a key has so long an id. */
  readonly replacer = (field: string, value: unknown): unknown =>
    field === 'id' && typeof value === 'string' && value.length > LONGEST_WHOLE_ID ? this.shorten(value) : value;

  /** Puts the whole id back wherever a request names a key. */
  expand({ query, body }: { query: unknown; body: unknown }): void {
    const selected = (body as { keys?: unknown } | undefined)?.keys;
    for (const named of [query, ...(Array.isArray(selected) ? selected : [])] as ({ id?: unknown } | undefined)[]) {
      if (typeof named?.id !== 'string' || !isShortId(named.id)) continue;
      const key = this.keys.get(named.id);
      if (!key) throw new Fault('not-found', 'The short id of this long key has expired. List the key again.');
      named.id = key.toString('base64url');
    }
  }

  private shorten(id: string): string {
    const key = Buffer.from(id, 'base64url');
    const short = `~${createHash('sha256').update(key).digest('base64url')}`;
    if (!this.keys.delete(short)) this.bytes += key.length;
    for (const [oldest, { length }] of this.keys) {
      if (this.bytes <= this.budgetBytes) break;
      this.keys.delete(oldest);
      this.bytes -= length;
    }
    this.keys.set(short, key);
    return short;
  }
}
