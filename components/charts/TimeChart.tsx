import { memo } from 'react';
import type { Span } from '@/lib/client/timeline';
import classes from './charts.module.css';
import { Marks } from './Marks';
import { Plot, type PlotProps } from './Plot';
import { formatSpan } from './span';
import { INSET, useDrag } from './use-drag';

interface TimeChartProps extends PlotProps {
  /** Whether the Tab key stops on this chart's marks. */
  tabStops: boolean;
  onZoom: (span: Span) => void;
}

/** A plot with its marks. Dragging across it zooms. */
export const TimeChart = memo(function TimeChart({ view, tabStops, onZoom, ...plot }: TimeChartProps) {
  const { shown, selection, handlers } = useDrag(view, onZoom);
  const inset = { marginLeft: INSET.left, marginRight: INSET.right };
  return (
    <div className={classes.chart}>
      <div style={inset}>
        <Marks view={shown} tabStops={tabStops} onZoom={onZoom} />
      </div>
      <div className={classes.draggable} data-dragging={selection ? true : undefined} {...handlers}>
        <Plot view={shown} {...plot} />
        {selection && (
          <div className={classes.selection} style={inset}>
            <div style={{ left: `${selection.left * 100}%`, width: `${selection.width * 100}%` }} />
            <span className={classes.tip}>{formatSpan(selection.span)}</span>
          </div>
        )}
      </div>
    </div>
  );
});
