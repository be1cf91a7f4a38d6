import { type KeyboardEvent, type PointerEvent, useEffect, useSyncExternalStore } from 'react';
import type { ChartSpec } from './chart-specs';
import type { ChartView } from './chart-view';
import classes from './charts.module.css';
import { type Frame, xOf, yOf } from './frame';
import { ReadingsAt } from './Readings';

/** The page's one cursor: a share of the plots' width, so that it stays under a resting pointer as the lines slide. */
let cursor: { share: number; chart: string } | null = null;
const watchers = new Set<() => void>();

function moveTo(next: typeof cursor): void {
  cursor = next;
  for (const watcher of watchers) watcher();
}

function subscribe(watcher: () => void): () => void {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

function nearest({ points, from, to }: ChartView, share: number): number {
  const distances = points.map(({ time }) => Math.abs(time - from - share * (to - from)));
  return distances.indexOf(Math.min(...distances));
}

/** The line, dots and readings at the moment under the pointer, or that the arrow keys have chosen. */
export function Cursor({ spec, view, frame }: { spec: ChartSpec; view: ChartView; frame: Frame }) {
  const at = useSyncExternalStore(
    subscribe,
    () => cursor,
    () => null,
  );
  useEffect(() => () => moveTo(null), []);
  const { points, from, to } = view;
  const index = at ? nearest(view, at.share) : points.length;
  const point = points[index];
  const x = xOf(frame, point?.time ?? from);
  const chart = spec.title;

  function follow({ clientX, currentTarget }: PointerEvent) {
    const share = (clientX - currentTarget.getBoundingClientRect().left - frame.x) / frame.width;
    moveTo(share < 0 ? null : { share, chart });
  }
  function step(event: KeyboardEvent) {
    const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: points.length - 1 }[event.key];
    if (event.key === 'Escape') moveTo(null);
    if (next === undefined) return;
    event.preventDefault();
    const chosen = points[Math.max(0, Math.min(points.length - 1, next))];
    if (chosen) moveTo({ share: (chosen.time - from) / (to - from), chart });
  }

  return (
    <div
      role="application"
      aria-label={`${spec.title} over time`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys move the cursor
      tabIndex={0}
      className={classes.cursor}
      onPointerMove={follow}
      onPointerDown={follow}
      onPointerLeave={({ pointerType }) => pointerType !== 'touch' && cursor?.chart === chart && moveTo(null)}
      onKeyDown={step}
      onBlur={() => cursor?.chart === chart && moveTo(null)}
    >
      {point && (
        <>
          <svg width={1} height={1} aria-hidden="true">
            <path d={`M${x} ${frame.y}v${frame.height}`} stroke="var(--mantine-color-dimmed)" />
            {spec.series.map(({ metric, color }) => {
              const value = point[metric];
              return (
                value !== null && (
                  <circle key={metric} cx={x} cy={yOf(frame, value)} r={3.5} fill={color} stroke="var(--surface)" />
                )
              );
            })}
          </svg>
          <div
            aria-live={at?.chart === chart ? 'polite' : 'off'}
            style={x > frame.x + frame.width / 2 ? { right: `calc(100% - ${x - 10}px)` } : { left: x + 10 }}
          >
            <ReadingsAt spec={spec} view={view} time={point.time} />
          </div>
        </>
      )}
    </div>
  );
}
