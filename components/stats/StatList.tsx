import { ScrollArea } from '@mantine/core';
import { SearchX } from 'lucide-react';
import { Empty } from '@/components/ui/Empty';
import { useCluster } from '@/lib/client/use-clusters';
import type { Stats, StatsGroup } from '@/lib/model/stats';
import { meaningOf } from './meanings';
import classes from './stats.module.css';

export function StatList({ stats, group, search }: { stats: Stats; group: StatsGroup; search: string }) {
  const { engine } = useCluster();
  const wanted = search.trim().toLowerCase();
  const rows = Object.entries(stats)
    .map(([name, value]) => ({ name, value, meaning: meaningOf(engine, group, name) }))
    .filter((row) => Object.values(row).some((text) => text.toLowerCase().includes(wanted)));
  if (rows.length === 0) {
    return (
      <Empty icon={SearchX} title={wanted ? 'No stat in this group matches' : 'The server reports nothing here'} />
    );
  }
  return (
    <ScrollArea h={520} type="auto" offsetScrollbars viewportProps={{ tabIndex: 0 }}>
      <table className={classes.raw}>
        <thead>
          <tr>
            <th scope="col">Name</th>
            <th scope="col">Value</th>
            <th scope="col">Meaning</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, value, meaning }) => (
            <tr key={name}>
              <th scope="row" className={classes.mono}>
                {name}
              </th>
              <td className={classes.mono}>{value}</td>
              <td className={classes.meaning}>{meaning}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </ScrollArea>
  );
}
