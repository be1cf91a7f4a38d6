import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { PartsBar } from '@/components/ui/PartsBar';
import { Section } from '@/components/ui/Section';
import { sortRows } from '@/components/ui/sort-rows';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import { type NodePlace, useCommandStats } from '@/lib/client/use-tools';
import { useUrlState } from '@/lib/client/use-url-state';
import { CommandStat } from '@/lib/model/tools';
import { formatCount, formatTimeTaken } from '@/lib/model/units';
import { formatPercentile } from './format-percentile';
import classes from './tools.module.css';

const figure = (id: Exclude<keyof CommandStat, 'name'>, header: string, secondary = true): Column<CommandStat> => ({
  id,
  header,
  secondary,
  width: id === 'p999Ms' ? 116 : 100,
  numeric: true,
  sorts: 'descending',
  cell: (row) => (/^p\d/.test(id) ? formatPercentile : id.endsWith('Ms') ? formatTimeTaken : formatCount)(row[id]),
});

const values = Object.fromEntries(CommandStat.keyof().options.map((id) => [id, (row: CommandStat) => row[id]]));

function CommandTable({ commands }: { commands: CommandStat[] }) {
  const [params, update] = useUrlState();
  const sort = params.get('sort');
  const rows = sortRows(commands, sort, values);
  const allMs = commands.reduce((sum, { totalMs }) => sum + (totalMs ?? 0), 0);
  const columns: Column<CommandStat>[] = [
    {
      id: 'name',
      header: 'Command',
      sorts: 'ascending',
      cell: ({ name }) => <span className={classes.code}>{name}</span>,
    },
    figure('calls', 'Calls', false),
    figure('totalMs', 'Time', false),
    {
      id: 'share',
      header: 'Share of time',
      secondary: true,
      cell: ({ name, totalMs }) => (
        <PartsBar height={6} whole={allMs} parts={[{ label: name, amount: totalMs ?? 0, fill: 'var(--series-1)' }]} />
      ),
    },
    figure('meanMs', 'Mean'),
    figure('p50Ms', 'Median'),
    figure('p99Ms', '99% under'),
    figure('p999Ms', '99.9% under'),
    figure('rejected', 'Rejected'),
    figure('failed', 'Failed'),
  ];
  return (
    <VirtualTable
      label="Commands"
      columns={columns}
      count={rows.length}
      rowAt={(index) => rows[index]}
      maxHeight={530}
      sort={sort}
      onSort={(sort) => update({ sort })}
    />
  );
}

export function CommandStats({ at }: { at: NodePlace }) {
  return (
    <Section
      title="Command statistics"
      hint="Since the server started or was reset. Cachescope's own commands count too."
    >
      <Loaded query={useCommandStats(at)} height={320}>
        {({ commands }) =>
          commands.length === 0 ? (
            <Empty title="The server reports no commands" />
          ) : (
            <CommandTable commands={commands} />
          )
        }
      </Loaded>
    </Section>
  );
}
