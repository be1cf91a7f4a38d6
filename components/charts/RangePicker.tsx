import { SegmentedControl } from '@mantine/core';
import classes from './charts.module.css';
import { rangeOptions, useRange, useZoom } from './use-range';

/** No range is marked while the charts are zoomed. */
export function RangePicker({ usualId }: { usualId?: string }) {
  const [range, setRange] = useRange(usualId);
  const [zoom] = useZoom();
  return (
    <SegmentedControl
      aria-label="Time range"
      size="xs"
      className={classes.ranges}
      withItemsBorders={false}
      value={zoom ? '' : range.id}
      onChange={setRange}
      data={rangeOptions}
    />
  );
}
