import { Table } from '@mantine/core';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { formatMoment } from '@/components/ui/time';
import { type NodePlace, useSlowLog } from '@/lib/client/use-tools';
import { SCRIPT_CLIENT } from '@/lib/model/slow-commands';
import type { SlowLog } from '@/lib/model/tools';
import { formatCount, formatTimeTaken } from '@/lib/model/units';
import classes from './tools.module.css';

function describe({ entries, total, thresholdMs }: SlowLog): string {
  if (thresholdMs !== null && thresholdMs < 0) return 'The log is off: slowlog-log-slower-than is negative.';
  const over = thresholdMs === null ? "the server's threshold" : formatTimeTaken(thresholdMs);
  const cut = total !== null && total > entries.length ? ` The latest ${entries.length} of ${formatCount(total)}.` : '';
  return `Commands that ran for longer than ${over}, while every other client waited.${cut}`;
}

export function SlowCommands({ at }: { at: NodePlace }) {
  const query = useSlowLog(at);
  return (
    <Section title="Slow log" hint={query.data && describe(query.data)}>
      <Loaded query={query} height={240}>
        {({ entries }) =>
          entries.length === 0 ? (
            <Empty title="No slow commands are logged" />
          ) : (
            <Table layout="fixed" verticalSpacing={6} className={classes.slowLog} aria-label="Slow commands">
              <Table.Thead>
                <Table.Tr>
                  <Table.Th w={150}>When</Table.Th>
                  <Table.Th w={90} ta="right">
                    Took
                  </Table.Th>
                  <Table.Th>Command</Table.Th>
                  <Table.Th w={190}>Client</Table.Th>
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>
                {entries.map(({ id, time, durationMs, command, client, own }) => (
                  <Table.Tr key={id}>
                    <Table.Td>{formatMoment(time)}</Table.Td>
                    <Table.Td ta="right">{formatTimeTaken(durationMs)}</Table.Td>
                    <Table.Td className={classes.code}>{command}</Table.Td>
                    {own || client === SCRIPT_CLIENT ? (
                      <Table.Td c="dimmed" title={client ?? undefined}>
                        {own ? 'Cachescope' : 'A script'}
                      </Table.Td>
                    ) : (
                      <Table.Td className={classes.code}>{client}</Table.Td>
                    )}
                  </Table.Tr>
                ))}
              </Table.Tbody>
            </Table>
          )
        }
      </Loaded>
    </Section>
  );
}
