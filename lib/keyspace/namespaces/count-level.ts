import { Pattern } from '@/lib/model/keys';
import type { Namespace, NamespacesReply } from '@/lib/model/namespaces';
import { type KeyLayout, plainLayout } from '@/lib/naming/namespaces/layout';
import { foldInto, formatNamespace, matchEnd, parseNamespace } from '@/lib/naming/namespaces/pattern';
import type { KeyIndex } from '../index/key-index';
import { DELETED, type Segment } from '../index/segment';
import { visitRows } from '../index/visit-rows';
import { type Branch, Branches, MAX_BRANCHES } from './branches';
import { Tally } from './tally';

export const MAX_LISTED = 500;
const LONGEST_LEVEL = 256;
const [OUTSIDE, DIRECT] = [-1, 0];

export type Level = Omit<NamespacesReply, 'running' | 'partial'>;

/** Counts the keys of a namespace by its children. Each child's count is that of `namespaceMatcher`. */
export async function countLevel(index: KeyIndex, namespace: string, layout = plainLayout): Promise<Level> {
  const parent = parseNamespace(namespace);
  const branches = new Branches();
  // A longer level is cut off here. It is counted like any other, but not listed.
  const units = new Uint16Array(LONGEST_LEVEL + 1);
  const [total, direct, others] = [new Tally(), new Tally(), new Tally()];

  /** Writes the row's next level to `units` and returns its length. */
  const fold = ({ names, starts, marks }: Segment, slot: number): number => {
    if ((marks[slot] as number) & DELETED) return OUTSIDE;
    const start = starts[slot] as number;
    const end = starts[slot + 1] as number;
    const from = matchEnd(parent, names, start, end);
    if (from < 0) return OUTSIDE;
    const to = layout.levelEnd(names, from, end);
    return to < 0 ? DIRECT : Math.min(foldInto(units, names, start, from, to), units.length);
  };

  const place = (length: number): Branch | undefined =>
    branches.admit(units, length) ?? branches.covering(units, length);

  // An even sample goes first, so that a large namespace has its place even if a million small ones arrive before it.
  const stride = Math.ceil(index.rows / (MAX_BRANCHES / 2));
  await visitRows(index, (segment, from, to, firstRow) => {
    for (let slot = from + ((stride - ((firstRow + from) % stride)) % stride); slot < to; slot += stride) {
      const length = fold(segment, slot);
      if (length > 0) branches.admit(units, length);
    }
  });

  await visitRows(index, (segment, from, to) => {
    for (let slot = from; slot < to; slot++) {
      const length = fold(segment, slot);
      if (length === OUTSIDE) continue;
      const bytes = segment.bytes[slot] as number;
      total.add(bytes);
      (length === DIRECT ? direct : (place(length)?.tally ?? others)).add(bytes);
    }
  });

  const namespaces: Namespace[] = [];
  for (const { pattern, tally } of disjoint(branches)) {
    const listable = namespaces.length < MAX_LISTED && pattern.length <= LONGEST_LEVEL;
    const child = listable && named(Uint16Array.of(...parent, ...pattern), parent.length, layout);
    if (child && Pattern.safeParse(child.namespace).success) namespaces.push({ ...child, ...tally.amount() });
    else others.merge(tally);
  }
  return {
    namespaces,
    direct: direct.amount(),
    others: others.amount(),
    total: total.amount(),
    unsized: total.unsized,
    path: pathOf(parent, layout),
  };
}

/** `user_` takes in `user_profile:`, whose keys it matches too. The largest come first. */
function disjoint(branches: Branches): Branch[] {
  const outermost = branches.all.filter(({ pattern, tally }) => {
    const outer = branches.covering(pattern, pattern.length - 1);
    outer?.tally.merge(tally);
    return !outer;
  });
  return outermost
    .filter(({ tally }) => tally.keys > 0)
    .sort((a, b) => b.tally.bytes - a.tally.bytes || b.tally.keys - a.tally.keys);
}

function named(pattern: Uint16Array, levelStart: number, layout: KeyLayout) {
  const namespace = formatNamespace(pattern);
  const level = formatNamespace(pattern.subarray(levelStart));
  return { namespace, label: layout.label?.(namespace, level) ?? level };
}

function pathOf(pattern: Uint16Array, layout: KeyLayout): Level['path'] {
  // An id becomes a zero byte, which is no separator.
  const bytes = Uint8Array.from(pattern);
  const path: Level['path'] = [];
  for (let from = 0; from < bytes.length; ) {
    const end = layout.levelEnd(bytes, from, bytes.length);
    const to = end < 0 ? bytes.length : end;
    path.push(named(pattern.subarray(0, to), from, layout));
    from = to;
  }
  return path;
}
