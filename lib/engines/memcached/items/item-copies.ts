import type { StoredValue } from '@/lib/engines/cache-node';
import type { HeldKey } from '@/lib/engines/key-mover';
import type { Copied } from '@/lib/engines/key-writer';
import { sentOnce, tooLargeToCopy, wholeCopy } from '@/lib/engines/write-faults';
import { Fault } from '@/lib/model/fault';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import type { ItemStore } from './item-store';

export const hidesExpiry =
  "This server does not tell a key's expiry (that takes memcached 1.6.10 or later, without SASL or a proxy)";

/** The server's clock moves in whole seconds, and may skip one. */
const CLOCK_SLACK_SEC = 2;

export function copyOf(key: Buffer, item: StoredValue | null, maxBytes: number): Copied {
  if (!item) return null;
  if (item.truncated) return tooLargeToCopy(maxBytes);
  if (item.ttlSec === null) return { problem: `${hidesExpiry}, so the key cannot be copied whole.` };
  const expiresAt = item.ttlSec === NEVER_EXPIRES ? null : Date.now() + item.ttlSec * 1000;
  return { key, type: 'string', data: item.data, flags: item.flags, expiresAt };
}

/** Nothing is kept on the server: the item's CAS tells whether it was written since. */
export async function holdItem(store: ItemStore, key: Buffer, maxBytes: number): Promise<HeldKey | null> {
  const startedAt = performance.now();
  const item = await store.read(key, maxBytes);
  if (!item) return null;
  const { version, ttlSec: told } = item;
  const { remove } = store;
  if (told === null || !remove) throw new Fault('unsupported', `${hidesExpiry}, so a rename cannot keep it.`);
  if (version === null) {
    throw new Fault(
      'unsupported',
      'This server keeps no versions (-C), so a rename could lose a write made meanwhile.',
    );
  }
  const copy = wholeCopy(copyOf(key, { ...item, ttlSec: (await store.confirmTtl?.(key, told)) ?? told }, maxBytes));

  /** A touch leaves the CAS as it is, so the expiry is compared apart, a round trip before the deletion. */
  const hasSameExpiry = async () => {
    const left = (await store.read(key, 0))?.ttlSec ?? null;
    if (left === null || left === NEVER_EXPIRES || told === NEVER_EXPIRES) return left === told;
    return left <= told && left >= told - (performance.now() - startedAt) / 1000 - CLOCK_SLACK_SEC;
  };
  return (
    copy && {
      copy,
      remove: async () => (await hasSameExpiry()) && (await sentOnce('deletion', remove(key, version))) === 'done',
      release() {},
    }
  );
}
