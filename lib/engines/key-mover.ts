import type { CopyKind } from '@/lib/model/key-copy';
import type { Figure } from '@/lib/model/metrics';
import type { InDatabase, KeyCopy } from './key-writer';

export interface KeySize {
  type: string | null;
  bytes: Figure;
}

/** A key's copy, and the means to delete the key if nobody has written it since. */
export interface HeldKey {
  copy: KeyCopy;
  /** false if the key has changed or gone. Comparing and deleting are one step on the server. */
  remove(): Promise<boolean>;
  /** Must be called in the end, whatever happened. */
  release(): void;
}

export interface Relocation extends InDatabase {
  kind: CopyKind;
  to: Buffer;
  toDb: number | undefined;
  overwrite: boolean;
}

/** `skipped`: the key has gone, or its new name is taken. `unable`: the server cannot do it alone, and did nothing. */
export type Relocated = 'done' | 'skipped' | 'unable';

/** The part of `CacheNode` that renames and duplicates a key. */
export interface KeyMover {
  /** Where `describeKeys` is too rough to decide by. null for a missing key. */
  sizeKey?(key: Buffer, request: InDatabase): Promise<KeySize | null>;
  /** Renames or copies in one step on the server. `toDb` must exist. */
  relocateKey?(key: Buffer, relocation: Relocation): Promise<Relocated>;
  /** null for a missing key. Rejects at once where `remove` would be refused. */
  holdKey(key: Buffer, request: InDatabase & { maxBytes: number }): Promise<HeldKey | null>;
}
