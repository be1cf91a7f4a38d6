import { formatCount } from '@/lib/model/units';
import classes from './bulk.module.css';

/** The first few of `total` things. */
export function Sample({ label, lines, total }: { label: string; lines: string[]; total: number }) {
  if (lines.length === 0) return null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it
    <ul className={classes.sample} aria-label={label} tabIndex={0}>
      {Object.entries(lines).map(([place, line]) => (
        <li key={place}>{line}</li>
      ))}
      {total > lines.length && <li className={classes.more}>and {formatCount(total - lines.length)} more</li>}
    </ul>
  );
}
