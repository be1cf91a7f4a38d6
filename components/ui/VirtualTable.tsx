import { Skeleton } from '@mantine/core';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { ColumnHeader, cellAttributes, type Heading, type Sorting } from './ColumnHeader';
import { MAX_SLOTS, moveWindow, type RowWindow } from './row-window';
import classes from './virtual-table.module.css';

const ROW_PX = 32;

export interface Column<Row> extends Heading {
  cell: (row: Row) => ReactNode;
}

interface VirtualTableProps<Row> extends Sorting {
  label: string;
  columns: Column<Row>[];
  count: number;
  /** undefined for a row that has not arrived. */
  rowAt: (index: number) => Row | undefined;
  isMarked?: (row: Row) => boolean;
  /** Tells which row is the first drawn, so that the rows around it can be fetched. */
  onFirstRow?: (index: number) => void;
  /** The table scrolls back to the top when this changes. */
  listId?: string;
  maxHeight: number | string;
  /** Below this width the table scrolls sideways. */
  minWidth?: number;
}

/** A table that draws only the rows in view, however many there are. */
export function VirtualTable<Row>(props: VirtualTableProps<Row>) {
  const { label, columns, count, rowAt, isMarked, onFirstRow, listId, maxHeight, minWidth, sort, onSort } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const view = useRef<RowWindow>({ slot: 0, shift: 0 });
  const [wantedShift, setShift] = useState(0);
  const slots = Math.min(count, MAX_SLOTS);
  const shift = Math.min(wantedShift, count - slots);
  const drawn = useVirtualizer({
    count: slots,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PX,
    overscan: 10,
  }).getVirtualItems();
  const firstSlot = drawn[0]?.index ?? 0;

  useEffect(() => onFirstRow?.(firstSlot + shift), [onFirstRow, firstSlot, shift]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new list is the trigger
  useEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [listId]);

  function follow(element: HTMLElement) {
    const slot = Math.floor(element.scrollTop / ROW_PX);
    view.current = moveWindow(view.current, slot, count);
    if (view.current.slot !== slot) element.scrollTop += (view.current.slot - slot) * ROW_PX;
    setShift(view.current.shift);
  }

  return (
    <div
      ref={scroller}
      className={classes.scroller}
      style={{ maxHeight }}
      onScroll={(event) => follow(event.currentTarget)}
    >
      <table className={classes.table} style={{ minWidth }} aria-label={label} aria-rowcount={count + 1}>
        <thead>
          <tr aria-rowindex={1}>
            {columns.map((column) => (
              <ColumnHeader key={column.id} column={column} sort={sort} onSort={onSort} />
            ))}
          </tr>
        </thead>
        <tbody>
          <Spacer rows={firstSlot} />
          {drawn.map(({ index: slot }) => {
            const index = slot + shift;
            const row = rowAt(index);
            return (
              <tr
                key={index}
                aria-rowindex={index + 2}
                style={{ height: ROW_PX }}
                data-marked={(row && isMarked?.(row)) || undefined}
              >
                {columns.map((column) => (
                  <td key={column.id} {...cellAttributes(column)}>
                    {row ? column.cell(row) : <Skeleton height={8} animate={false} opacity={0.5} />}
                  </td>
                ))}
              </tr>
            );
          })}
          <Spacer rows={slots - firstSlot - drawn.length} />
        </tbody>
      </table>
    </div>
  );
}

function Spacer({ rows }: { rows: number }) {
  // biome-ignore lint/a11y/noAriaHiddenOnFocusable: an empty row takes no focus
  return rows > 0 && <tr aria-hidden="true" style={{ height: rows * ROW_PX }} />;
}
