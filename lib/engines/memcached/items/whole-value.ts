import type { StoredValue, ValueStream } from '@/lib/engines/cache-node';
import { MAX_ITEM_BYTES } from './item-commands';

/** memcached cannot send part of an item. */
export async function wholeValue(read: (maxBytes: number) => Promise<StoredValue | null>): Promise<ValueStream | null> {
  const value = await read(MAX_ITEM_BYTES);
  async function* chunks(data: Buffer) {
    yield data;
  }
  return value && { length: value.data.length, chunks: chunks(value.data) };
}
