import type { CollectionType, Member, MemberChange, MemberChoice, MemberPage } from '@/lib/model/members';

export interface InDatabase {
  db?: number;
}

/**
 * One change to one key. `ttlSec` is seconds from now, past 30 days too, or `NEVER_EXPIRES`. Flags and expiry that are
 * left out are kept if the key exists.
 */
export type KeyChange =
  | { op: 'set' | 'add' | 'replace'; data: Buffer; flags?: number; ttlSec?: number }
  | { op: 'append' | 'prepend'; data: Buffer }
  | { op: 'increment' | 'decrement'; by: bigint }
  | { op: 'expire'; ttlSec: number };

/** All that is needed to store a key again elsewhere. */
export interface KeyCopy {
  key: Buffer;
  /** `string` for every memcached item; otherwise Redis's name for the type. */
  type: string;
  /** A string's own bytes. For any other type, the payload of Redis's DUMP. */
  data: Buffer;
  /** null for Redis. */
  flags: number | null;
  /** Unix milliseconds; null when it never expires. */
  expiresAt: number | null;
}

/** What one key of a batch came to. A `problem` concerns that key alone, and never quotes its value. */
export type Copied = KeyCopy | null | { problem: string };
export type Restored = 'written' | 'skipped' | { problem: string };

export type MembersRequest = MemberChoice & { cursor?: string; limit: number };

export interface StoredMember {
  type: CollectionType;
  member: Member;
  name: Buffer;
  /** What a viewer shows: a value, a set's or sorted set's member, or a stream entry's fields as JSON. */
  data: Buffer;
  /** A stream entry's, in order. */
  fieldValues: Buffer[];
}

/** The half of `CacheNode` that changes and copies single keys. */
export interface KeyWriter {
  /**
   * Rejects with `conflict` if `version` is given and the value has changed or gone since, or if `add` meets a key;
   * with `not-found` if any other change but `set` meets none. Comparing and writing are one step on the server.
   */
  changeKey(key: Buffer, change: KeyChange, request: InDatabase & { version?: string }): Promise<void>;
  /** One page of a collection; null for a missing key. `unsupported` where keys hold only strings. */
  readMembers(key: Buffer, request: InDatabase & MembersRequest): Promise<MemberPage | null>;
  /** One member, whole, by its `ref` on a page; null if it has gone. Absent where keys hold only strings. */
  readMember?(key: Buffer, request: InDatabase & { ref: string }): Promise<StoredMember | null>;
  /** Never recreates a key that has gone, unless the change says `create`. */
  changeMember(key: Buffer, change: MemberChange, request: InDatabase): Promise<void>;
  /** null for a missing key. A value over `maxBytes` is a problem and is not kept. Counted as Cachescope's own reads. */
  copyKeys(keys: Buffer[], request: InDatabase & { maxBytes: number }): Promise<Copied[]>;
  /** Without `overwrite`, a key that exists is skipped. A copy that has expired always is. */
  restoreKeys(copies: KeyCopy[], request: InDatabase & { overwrite: boolean }): Promise<Restored[]>;
}
