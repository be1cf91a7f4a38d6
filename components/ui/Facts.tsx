import type { ReactNode } from 'react';
import classes from './facts.module.css';

export interface Fact {
  label: string;
  value: ReactNode;
  note?: ReactNode;
  /** Makes the fact the legend of a `PartsBar` part. */
  fill?: string;
}

/** Labelled figures, side by side. */
export function Facts({ facts, large }: { facts: Fact[]; large?: boolean }) {
  return (
    <dl className={classes.facts} data-large={large || undefined}>
      {facts.map(({ label, value, note, fill }) => (
        <div key={label}>
          <dt>
            {fill && <span className={classes.swatch} style={{ background: fill }} />}
            {label}
          </dt>
          <dd className={classes.value}>{value}</dd>
          {note && <dd className={classes.note}>{note}</dd>}
        </div>
      ))}
    </dl>
  );
}
