import { z } from 'zod';

/** A key of the slice, in the cache or evicted from it. Its times count from the latest census. */
export interface Row {
  hash: number;
  place: number;
  namespace: string;
  bytes: number;
  ttlSec: number;
  /** NaN where the server does not say. */
  idleSec: number;
  /** Of a ghost: the extra memory that would have kept it, in multiples of today's. */
  depth: number;
  /** With `keptDepth` more memory it would not have been stored again, and so would expire this soon. */
  keptTtlSec: number;
  keptDepth: number;
}

const MAX_NAMESPACES = 1000;
const Narrow = z.instanceof(Float32Array);

/** Rows at rest, at 38 bytes each. */
export const Columns = z.object({
  names: z.array(z.string()),
  namespace: z.instanceof(Uint16Array),
  hash: z.instanceof(Float64Array),
  place: z.instanceof(Uint32Array),
  bytes: Narrow,
  ttlSec: Narrow,
  idleSec: Narrow,
  depth: Narrow,
  keptTtlSec: Narrow,
  keptDepth: Narrow,
});
export type Columns = z.infer<typeof Columns>;

export function pack(rows: Row[]): Columns {
  const names = new Map([['', 0]]);
  const { length } = rows;
  const columns = {
    namespace: new Uint16Array(length),
    hash: new Float64Array(length),
    place: new Uint32Array(length),
    bytes: new Float32Array(length),
    ttlSec: new Float32Array(length),
    idleSec: new Float32Array(length),
    depth: new Float32Array(length),
    keptTtlSec: new Float32Array(length),
    keptDepth: new Float32Array(length),
  };
  rows.forEach((row, at) => {
    if (!names.has(row.namespace) && names.size < MAX_NAMESPACES) names.set(row.namespace, names.size);
    columns.namespace[at] = names.get(row.namespace) ?? 0;
    columns.hash[at] = row.hash;
    columns.place[at] = row.place;
    columns.bytes[at] = row.bytes;
    columns.ttlSec[at] = row.ttlSec;
    columns.idleSec[at] = row.idleSec;
    columns.depth[at] = row.depth;
    columns.keptTtlSec[at] = row.keptTtlSec;
    columns.keptDepth[at] = row.keptDepth;
  });
  return { ...columns, names: [...names.keys()] };
}

/** The rows with the TTLs that they have `laterSec` after they were packed. */
export function unpack(columns: Columns, laterSec: number): Row[] {
  return Array.from(columns.hash, (hash, at) => ({
    hash,
    place: columns.place[at] as number,
    namespace: columns.names[columns.namespace[at] as number] as string,
    bytes: columns.bytes[at] as number,
    ttlSec: (columns.ttlSec[at] as number) - laterSec,
    idleSec: columns.idleSec[at] as number,
    depth: columns.depth[at] as number,
    keptTtlSec: (columns.keptTtlSec[at] as number) - laterSec,
    keptDepth: columns.keptDepth[at] as number,
  }));
}

export const sumOf = <Item>(items: Item[], amountOf: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + amountOf(item), 0);

export const bytesOf = (rows: Row[]): number => sumOf(rows, (row) => row.bytes);
