import classes from './facts.module.css';

export interface Part {
  label: string;
  amount: number | null;
  fill: string;
}

interface PartsBarProps {
  parts: Part[];
  /** What the full width stands for. Default: the sum of the parts. */
  whole?: number | null;
  height?: number;
}

/** A whole, split into its parts. It is hidden from screen readers, so give the figures beside it. */
export function PartsBar({ parts, whole, height = 8 }: PartsBarProps) {
  const sum = parts.reduce((total, part) => total + (part.amount ?? 0), 0);
  const full = Math.max(sum, whole ?? 0);
  return (
    <div className={classes.bar} style={{ height }} aria-hidden>
      {parts.map(({ label, amount, fill }) =>
        amount ? (
          <div key={label} title={label} style={{ width: `${(amount / full) * 100}%`, background: fill }} />
        ) : null,
      )}
    </div>
  );
}
