import { useElementSize } from '@mantine/hooks';
import { hierarchy, treemap } from 'd3-hierarchy';
import type { CSSProperties } from 'react';
import classes from './keyspace.module.css';
import type { LevelRow, Measure } from './level-rows';
import { useAmounts } from './use-sample';

const HEIGHT = 240;
const ROOM_FOR_TEXT = { width: 56, height: 40 };
const ROOM_FOR_SHARE = 132;

interface TreemapProps {
  rows: LevelRow[];
  measure: Measure;
  onOpen: (namespace: string) => void;
}

/** The table beside it has the same figures and actions, so the keyboard and screen readers skip this. */
export function Treemap({ rows, measure, onOpen }: TreemapProps) {
  const { ref, width } = useElementSize();
  const write = useAmounts();
  const root = hierarchy<LevelRow | null>(null, (row) => (row ? null : rows))
    .sum((row) => row?.share ?? 0)
    .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
  const tiles = treemap<LevelRow | null>().size([width, HEIGHT]).paddingInner(2).round(true)(root).leaves();
  return (
    <div ref={ref} className={classes.treemap} style={{ height: HEIGHT }} aria-hidden data-testid="treemap">
      {tiles.map(({ data: row, x0, x1, y0, y1 }) => {
        if (!row || x1 - x0 < 1 || y1 - y0 < 1) return null;
        const { namespace, label, share, fill } = row;
        const amounts = { keys: write.keys(row.keys), bytes: write.bytes(row.bytes) };
        return (
          <button
            key={namespace ?? label}
            type="button"
            tabIndex={-1}
            disabled={namespace === null}
            className={classes.tile}
            style={{ left: x0, top: y0, width: x1 - x0, height: y1 - y0, '--fill': fill } as CSSProperties}
            title={`${label}\n${amounts.keys}, ${amounts.bytes}`}
            onClick={() => namespace !== null && onOpen(namespace)}
          >
            {x1 - x0 >= ROOM_FOR_TEXT.width && y1 - y0 >= ROOM_FOR_TEXT.height && (
              <>
                <span className={namespace === null ? undefined : classes.name}>{label}</span>
                <span>
                  {amounts[measure]}
                  {x1 - x0 >= ROOM_FOR_SHARE && ` · ${write.percent(share)}`}
                </span>
              </>
            )}
          </button>
        );
      })}
    </div>
  );
}
