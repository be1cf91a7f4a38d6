import type { KeyFacts } from '@/lib/engines/cache-node';
import { Snapshot } from '../scanning/snapshot';

type Listed = string | Buffer | ({ name: string; node?: number } & Partial<KeyFacts>);

const usual: KeyFacts = { type: 'string', bytes: 100, ttlSec: null, idleSec: null, slab: null, fetched: null };

/** A snapshot of the nodes. A key is on the first and takes 100 bytes unless it says otherwise. */
export function snapshotOf(keys: Listed[], nodes = ['a', 'b', 'c']): Snapshot {
  const snapshot = new Snapshot('web', 0, nodes);
  for (const key of keys) {
    const { name, node, ...facts } = typeof key === 'string' || Buffer.isBuffer(key) ? { name: key, node: 0 } : key;
    const source = Buffer.from(name);
    snapshot.index.add({ source, start: 0, end: source.length, ...usual, ...facts }, node ?? 0);
  }
  return snapshot;
}
