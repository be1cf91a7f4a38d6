import { Anchor } from '@mantine/core';
import Link from 'next/link';
import { PartsBar } from '@/components/ui/PartsBar';
import type { Amount } from '@/lib/model/namespaces';
import classes from './keyspace.module.css';
import { useAmounts } from './use-sample';

export interface AmountBar extends Amount {
  label: string;
  /** Where its keys are listed. */
  href?: string;
}

/** A bar for each row, as long as its count of keys. */
export function AmountBars({ heading, bars }: { heading: string; bars: AmountBar[] }) {
  const amounts = useAmounts();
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
            <td>{amounts.count(keys)}</td>
            <td>{amounts.bytes(bytes)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
