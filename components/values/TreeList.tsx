import { useVirtualizer } from '@tanstack/react-virtual';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { type KeyboardEvent, useId, useRef } from 'react';
import { TreeNodeLabel } from './TreeNodeLabel';
import { hasChildren, shownOf, type TreeRow } from './tree-rows';
import classes from './value-tree.module.css';

const ROW_PX = 24;
const PAGE_ROWS = 15;
const INDENT_PX = 16;
const MAX_INDENT = 20;

interface TreeListProps {
  rows: TreeRow[];
  chosen: TreeRow | null;
  matches: Set<TreeRow> | undefined;
  isOpen: (row: TreeRow) => boolean;
  onToggle: (row: TreeRow) => void;
  onChoose: (row: TreeRow) => void;
  onOpen?: (row: TreeRow) => void;
}

/** Draws only the rows in view, so the focus stays on the list and the chosen row is named to assistive tools. */
export function TreeList({ rows, chosen, matches, isOpen, onToggle, onChoose, onOpen }: TreeListProps) {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PX,
    overscan: 10,
  });

  function moveTo(place: number) {
    const within = Math.max(0, Math.min(rows.length - 1, place));
    if (rows[within]) onChoose(rows[within]);
    list.scrollToIndex(within);
  }

  function onKeyDown(event: KeyboardEvent) {
    const place = chosen ? rows.indexOf(chosen) : -1;
    const row = rows[place];
    const branch = row && hasChildren(row) ? row : null;
    const toggle = () => branch && onToggle(branch);
    const actions: Record<string, () => void> = {
      ArrowDown: () => moveTo(place + 1),
      ArrowUp: () => moveTo(place - 1),
      PageDown: () => moveTo(place + PAGE_ROWS),
      PageUp: () => moveTo(place - PAGE_ROWS),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length),
      ArrowRight: () => branch && (isOpen(branch) ? moveTo(place + 1) : toggle()),
      ArrowLeft: () => (branch && isOpen(branch) ? toggle() : moveTo(row?.parent ? rows.indexOf(row.parent) : 0)),
      Enter: () => (branch ? toggle() : row && onOpen?.(row)),
      ' ': toggle,
    };
    const action = actions[event.key];
    if (!action || event.altKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  return (
    <div
      ref={scroller}
      role="tree"
      aria-label="Decoded value"
      aria-activedescendant={chosen ? `${id}-${chosen.index}` : undefined}
      tabIndex={0}
      className={classes.tree}
      onKeyDown={onKeyDown}
    >
      <div style={{ position: 'relative', height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => {
          const row = rows[index];
          if (!row) return null;
          const open = hasChildren(row) ? isOpen(row) : undefined;
          const Chevron = open ? ChevronDown : ChevronRight;
          return (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the tree has the focus and takes the keys
            <div
              key={row.index}
              id={`${id}-${row.index}`}
              role="treeitem"
              aria-level={row.depth + 1}
              aria-posinset={row.position}
              aria-setsize={row.parent ? shownOf(row.parent.node).children?.length : 1}
              aria-expanded={open}
              aria-selected={row === chosen}
              data-match={matches?.has(row) || undefined}
              className={classes.row}
              style={{ top: start, height: ROW_PX, paddingLeft: 4 + INDENT_PX * Math.min(row.depth, MAX_INDENT) }}
              onClick={() => {
                onChoose(row);
                if (open !== undefined) onToggle(row);
              }}
            >
              <Chevron size={14} aria-hidden visibility={open === undefined ? 'hidden' : undefined} />
              <TreeNodeLabel node={row.node} />
            </div>
          );
        })}
      </div>
    </div>
  );
}
