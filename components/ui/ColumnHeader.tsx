import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import classes from './virtual-table.module.css';

export interface Heading {
  id: string;
  header: ReactNode;
  /** In pixels. Columns without one share the rest. */
  width?: number;
  numeric?: boolean;
  /** Left out on a phone. */
  secondary?: boolean;
  /** The direction of the first click. Without it, the column does not sort. */
  sorts?: 'ascending' | 'descending';
}

export interface Sorting {
  /** A column's id, after `-` for descending. */
  sort?: string | null;
  onSort?: (sort: string | null) => void;
}

export const cellAttributes = ({ numeric, secondary }: Heading) => ({
  'data-numeric': numeric || undefined,
  'data-secondary': secondary || undefined,
});

/** Clicks go through one direction, the other, and no order. */
export function ColumnHeader({ column, sort, onSort }: { column: Heading } & Sorting) {
  const { id, header, width, sorts } = column;
  const direction = sort === id ? 'ascending' : sort === `-${id}` ? 'descending' : undefined;
  const [first, second] = sorts === 'descending' ? [`-${id}`, id] : [id, `-${id}`];
  const Arrow = direction === 'ascending' ? ArrowUp : ArrowDown;
  return (
    <th scope="col" style={{ width }} aria-sort={direction} {...cellAttributes(column)}>
      {sorts ? (
        <button
          type="button"
          className={classes.sort}
          onClick={() => onSort?.(sort === first ? second : sort === second ? null : first)}
        >
          {header}
          {direction && <Arrow size={12} aria-hidden />}
        </button>
      ) : (
        header
      )}
    </th>
  );
}
