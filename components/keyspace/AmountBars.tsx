import { Anchor } from '@mantine/core';
import Link from 'next/link';
import { PartsBar } from '@/components/ui/PartsBar';
import type { Amount } from '@/lib/model/namespaces';
import { formatBytes, formatCount } from '@/lib/model/units';
import classes from './keyspace.module.css';

export interface AmountBar extends Amount {
  label: string;
  /** Where its keys are listed. */
  href?: string;
}

/** A bar for each row, as long as its count of keys. */
export function AmountBars({ heading, bars }: { heading: string; bars: AmountBar[] }) {
  const longest = Math.max(...bars.map(({ keys }) => keys));
  return (
    <table className={classes.bars}>
      <thead>
        <tr>
          <th scope="col">{heading}</th>
          <td />
          <th scope="col">Keys</th>
          <th scope="col">Memory</th>
        </tr>
      </thead>
      <tbody>
        {bars.map(({ label, href, keys, bytes }) => (
          <tr key={label} data-empty={keys === 0 || undefined}>
            <th scope="row">
              {href && keys > 0 ? (
                <Anchor component={Link} prefetch={false} href={href} inherit>
                  {label}
                </Anchor>
              ) : (
                label
              )}
            </th>
            <td>
              <PartsBar parts={[{ label, amount: keys, fill: 'var(--series-1)' }]} whole={longest} />
            </td>
            <td>{formatCount(keys)}</td>
            <td>{formatBytes(bytes)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
