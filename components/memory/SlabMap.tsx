import { Tooltip } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import { countOf, formatBytes, formatDuration, formatRate } from '@/lib/model/units';
import classes from './memory.module.css';
import { isEvicting, type LiveSlab, partsOf } from './slab-parts';

interface SlabMapProps {
  slabs: LiveSlab[];
  marked: number;
  onMark: (slab: number | null) => void;
}

const TALLEST_PX = 130;

/** A column for each class, as tall as its pages, from the smallest chunks to the largest. */
export function SlabMap({ slabs, marked, onMark }: SlabMapProps) {
  const most = Math.max(1, ...slabs.map((slab) => slab.pages));
  return (
    <div className={classes.map}>
      {slabs.map((slab) => {
        const title = `Class ${slab.id}: ${countOf(slab.pages, 'page')} of ${formatBytes(slab.chunkBytes)} chunks`;
        const parts = partsOf([slab]);
        const evicting = isEvicting(slab);
        const details = (
          <>
            <strong>{title}</strong>
            {parts.map(({ label, amount }) => (
              <div key={label}>
                {label}: {formatBytes(amount)}
              </div>
            ))}
            {evicting && (
              <div>
                Evicting {formatRate(slab.evictionsPerSec)}, after at most {formatDuration(slab.evictedAgeSec)} idle
              </div>
            )}
          </>
        );
        return (
          <Tooltip key={slab.id} label={details} fz="xs" events={{ hover: true, focus: true, touch: false }}>
            <button
              type="button"
              className={classes.column}
              aria-label={evicting ? `${title}, evicting` : title}
              aria-pressed={slab.id === marked}
              onClick={() => onMark(slab.id === marked ? null : slab.id)}
            >
              <span className={evicting ? classes.evicting : undefined}>
                {evicting && <TriangleAlert size={12} aria-hidden />}
                <span>
                  {slab.pages}
                  <span className={classes.word}> {slab.pages === 1 ? 'page' : 'pages'}</span>
                </span>
              </span>
              <span className={classes.pages} style={{ height: (slab.pages / most) * TALLEST_PX }}>
                {parts.map(({ label, amount, fill }) => (
                  <span key={label} style={{ flexGrow: amount ?? 0, background: fill }} />
                ))}
              </span>
              <strong>
                <span className={classes.word}>Class </span>
                {slab.id}
              </strong>
              <span className={classes.chunk}>{formatBytes(slab.chunkBytes)}</span>
            </button>
          </Tooltip>
        );
      })}
    </div>
  );
}
