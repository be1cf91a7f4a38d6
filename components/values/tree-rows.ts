import type { ValueTree } from '@/lib/model/value-tree';

/** A node in the list of all nodes, where each is followed by its descendants. */
export interface TreeRow {
  node: ValueTree;
  index: number;
  depth: number;
  parent: TreeRow | null;
  /** Among its siblings, from 1. */
  position: number;
  /** The index after its last descendant. */
  end: number;
}

/** As many whole levels start open as fit in about this many rows. */
const FIRST_ROWS = 200;

/** An unwrapped string's row shows what the string holds. */
export const shownOf = (node: ValueTree): ValueTree => node.inner ?? node;

export function rowsOf(tree: ValueTree): TreeRow[] {
  const rows: TreeRow[] = [];
  const add = (node: ValueTree, parent: TreeRow | null, position: number) => {
    const row = { node, index: rows.length, depth: parent ? parent.depth + 1 : 0, parent, position, end: 0 };
    rows.push(row);
    for (const [at, child] of (shownOf(node).children ?? []).entries()) add(child, row, at + 1);
    row.end = rows.length;
  };
  add(tree, null, 1);
  return rows;
}

export const hasChildren = (row: TreeRow): boolean => row.end > row.index + 1;

export function firstOpenLevels(rows: TreeRow[]): number {
  const counts: number[] = [];
  for (const { depth } of rows) counts[depth] = (counts[depth] ?? 0) + 1;
  let shown = 0;
  const tooDeep = counts.findIndex((count) => {
    shown += count;
    return shown > FIRST_ROWS;
  });
  return tooDeep < 0 ? counts.length : Math.max(1, tooDeep - 1);
}

export interface TreeSearch {
  matches: Set<TreeRow>;
  ancestors: Set<TreeRow>;
}

/** Looks in keys, classes and text, in any case. */
export function searchRows(rows: TreeRow[], wanted: string): TreeSearch {
  const needle = wanted.toLowerCase();
  const holds = (text?: string) => text?.toLowerCase().includes(needle);
  const matches = new Set(rows.filter(({ node }) => [node.key, shownOf(node).type, shownOf(node).text].some(holds)));
  const ancestors = new Set<TreeRow>();
  for (const match of matches) {
    for (let above = match.parent; above && !ancestors.has(above); above = above.parent) ancestors.add(above);
  }
  return { matches, ancestors };
}

/** A search leaves the matches, the way to them, and what is inside them. */
export function visibleRows(rows: TreeRow[], isOpen: (row: TreeRow) => boolean, search: TreeSearch | null): TreeRow[] {
  const visible: TreeRow[] = [];
  let matchEnd = 0;
  for (let row = rows[0]; row; ) {
    if (search?.matches.has(row)) matchEnd = Math.max(matchEnd, row.end);
    const shown: boolean = !search || row.index < matchEnd || search.ancestors.has(row);
    if (shown) visible.push(row);
    row = rows[shown && isOpen(row) ? row.index + 1 : row.end];
  }
  return visible;
}

/** The rows below the root, down to this one. */
const wayTo = (row: TreeRow): TreeRow[] => (row.parent ? [...wayTo(row.parent), row] : []);

export const pathOf = (row: TreeRow): string =>
  wayTo(row)
    .map(({ node }) => node.key ?? '')
    .join(' › ');

export const placesOf = (row: TreeRow): number[] => wayTo(row).map(({ position }) => position - 1);
