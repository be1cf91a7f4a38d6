import type { CensusNamespace } from '@/lib/model/census';
import { type Figure, ratio, sumKnown } from '@/lib/model/metrics';
import type { NodeCensus, SampledKey } from './node-census';

const LISTED = 24;
/** Of one node, more are kept than are listed, so that sums over nodes miss little. */
const KEPT_OF_NODE = 200;
/** So few keys of a size say nothing about how many more there are. */
const MOST_LONE_KEYS = 3;
const LONE_TIMES_NEXT = 4;
const LONE_SHARE = 0.01;

export interface NamespaceEstimate extends CensusNamespace {
  /** Of `bytes`, from sampling. */
  variance: number;
}

export interface Estimate {
  /** The largest first. */
  namespaces: NamespaceEstimate[];
  unaccountedBytes: Figure;
  /** No namespace that was left out is larger. */
  unlistedBelow: number;
}

export interface NodeEstimate {
  /** Scaled up to the node. */
  common: NamespaceEstimate[];
  /** Huge keys, each of which stands for itself alone. */
  lone: NamespaceEstimate[];
  items: Figure;
}

const bytesOf = (parts: { bytes: number }[]) => parts.reduce((sum, { bytes }) => sum + bytes, 0);
const largestFirst = (a: { bytes: number }, b: { bytes: number }) => b.bytes - a.bytes;

function byNamespace(parts: NamespaceEstimate[]): NamespaceEstimate[] {
  const sums = new Map<string, NamespaceEstimate>();
  for (const part of parts) {
    const sum = sums.get(part.namespace);
    if (!sum) {
      sums.set(part.namespace, { ...part });
      continue;
    }
    sum.keys += part.keys;
    sum.bytes += part.bytes;
    sum.neverExpiringBytes += part.neverExpiringBytes;
    sum.variance += part.variance;
  }
  return [...sums.values()].sort(largestFirst);
}

/** Of sums, the largest first, all but `most` join the keys that have no namespace. */
function folded(sums: NamespaceEstimate[], most: number): NamespaceEstimate[] {
  return byNamespace(sums.map((sum, at) => (at < most ? sum : { ...sum, namespace: '' })));
}

const standingFor = (count: number, { namespace, bytes, expiresAt }: SampledKey): NamespaceEstimate => ({
  namespace,
  keys: count,
  bytes: count * bytes,
  neverExpiringBytes: expiresAt === Infinity ? count * bytes : 0,
  variance: count * (count - 1) * bytes ** 2,
});

const resized = (part: NamespaceEstimate, by: number): NamespaceEstimate => ({
  ...part,
  bytes: by * part.bytes,
  neverExpiringBytes: by * part.neverExpiringBytes,
});

/** The size above which a key is one of the few that dwarf the others. */
function loneAbove(keys: SampledKey[]): number {
  const sizes = Float64Array.from(keys, ({ bytes }) => bytes).sort();
  const others = sizes.subarray(0, -MOST_LONE_KEYS);
  return Math.max(LONE_TIMES_NEXT * (others.at(-1) ?? Infinity), LONE_SHARE * (sumKnown(others) ?? 0));
}

/** An estimate cannot be more than the server holds. The excess comes off the least certain namespaces first. */
function heldTo(roomBytes: number, parts: NamespaceEstimate[]): NamespaceEstimate[] {
  const excess = bytesOf(parts) - roomBytes;
  const variance = sumKnown(parts.map((part) => part.variance));
  if (excess <= 0 || !variance) return parts;
  const trimmed = parts.map((part) => {
    const cut = ratio((excess * part.variance) / variance, part.bytes) ?? 0;
    return resized(part, Math.max(1 - cut, 1 / Math.max(1, part.keys)));
  });
  const fit = Math.min(1, roomBytes / bytesOf(trimmed));
  return trimmed.map((part) => resized(part, fit));
}

export function estimateNode({ keys, slice, items, usedBytes }: NodeCensus): NodeEstimate {
  // The server's count is only an upper bound: memcached's includes expired items, which no listing shows.
  const scale = Math.max(1, Math.min(1 / slice.share, ratio(items, keys.length) ?? Infinity));
  const limit = loneAbove(keys);
  const lone = keys.filter(({ bytes }) => bytes > limit).map((key) => standingFor(1, key));
  const sums = byNamespace(keys.filter(({ bytes }) => bytes <= limit).map((key) => standingFor(scale, key)));
  const roomBytes = Math.max(0, (usedBytes ?? Infinity) - bytesOf(lone));
  return { common: heldTo(roomBytes, folded(sums, KEPT_OF_NODE)), lone, items };
}

interface Holdings {
  items: Figure;
  usedBytes: Figure;
}

/** `sampled` and the primaries that were not, which are taken to hold the same mix, make up `usedBytes`. */
export function estimateCluster(sampled: NodeEstimate[], others: Holdings[], usedBytes: Figure): Estimate {
  const [common, lone] = [sampled.flatMap((node) => node.common), sampled.flatMap((node) => node.lone)];
  const itemsOf = (nodes: { items: Figure }[]) => sumKnown(nodes.map(({ items }) => items));
  const moreKeys = ratio(itemsOf(others), itemsOf(sampled)) ?? 0;
  // Bytes follow the count of keys, so that a huge key on another node does not swell every namespace.
  const moreBytes = Math.min(
    moreKeys,
    ratio(sumKnown(others.map((node) => node.usedBytes)), bytesOf(common)) ?? moreKeys,
  );
  const scaled = common.map((part) => ({
    ...resized(part, 1 + moreBytes),
    keys: part.keys * (1 + moreKeys),
    // The nodes that were read are a sample too.
    variance: part.variance * (1 + moreBytes) ** 2 + (moreBytes * (1 + moreBytes) * part.bytes ** 2) / part.keys,
  }));
  const sums = byNamespace([...scaled, ...lone]);
  const namespaces = folded(sums, LISTED).map(({ namespace, keys, bytes, neverExpiringBytes, variance }) => ({
    namespace,
    keys: Math.round(keys),
    bytes: Math.round(bytes),
    neverExpiringBytes: Math.round(neverExpiringBytes),
    variance,
  }));
  return {
    namespaces,
    unaccountedBytes: usedBytes === null ? null : Math.max(0, usedBytes - bytesOf(namespaces)),
    unlistedBelow: Math.round(sums[LISTED]?.bytes ?? 0),
  };
}

export const withoutVariance = ({ variance: _, ...namespace }: NamespaceEstimate): CensusNamespace => namespace;
