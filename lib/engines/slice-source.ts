import type { ListedKey } from './key-facts';

/** Valid only during the visit, like every listed key. Its size, expiry and idle time are filled in where known. */
export interface SlicedKey extends ListedKey {
  /** Left out by an engine that has no databases. */
  db?: number;
  /** The engine's note of where the key lies in the server's table. 32 bits, unsigned, that only `Slice.covers` reads. */
  place: number;
}

/** The part of a node's table that one reading covered. */
export interface Slice {
  /** Of all keys, the expected share that lie in it: above 0, and 1 when it is the whole node. */
  share: number;
  /** Handed back with the next request, so that the same part is read again. It can be stored. */
  bookmark: string;
  /** Places can be compared only between slices with the same table. A restart, for one, makes a new table. */
  table: string;
  /** Whether a key that had this place in an earlier slice of the same table would have been visited, if present. */
  covers(place: number): boolean;
  /** An upper estimate of the processor time that the reading cost the server. */
  serverMs: number;
}

export interface SliceRequest {
  /** About how many keys to visit. The slice changes only when it would hold far more or far fewer. */
  keys: number;
  /** Of the last slice, if any. */
  bookmark?: string;
  /** Left out for the keys of every database. */
  db?: number;
  signal: AbortSignal;
}

/** The part of `CacheNode` that reads the same small share of the keys again and again, at a cost that does not grow. */
export interface SliceSource {
  /** Why no slice can be read, or why it would be billed; otherwise null. As last probed: it does no I/O. */
  sliceRefusal(): string | null;
  /**
   * Calls `visit`, which must not block or throw, once for each key of the slice. It reads no value and resets no idle
   * time. Rejects with `busy` when it gives way to a listing, and with `unsupported` or `denied` where it cannot run.
   */
  readSlice(request: SliceRequest, visit: (key: SlicedKey) => void): Promise<Slice>;
}
