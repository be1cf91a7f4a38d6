import { Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { Empty } from '@/components/ui/Empty';
import { Facts } from '@/components/ui/Facts';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import { useCaptureLog } from '@/lib/client/use-capture';
import { useUrlState } from '@/lib/client/use-url-state';
import { type CaptureJob, LOG_LENGTH, type LogEntry, type OperationTotal, Outcome } from '@/lib/model/capture';
import { countOf, formatBytes, formatCount } from '@/lib/model/units';
import { figureColumn, keyColumn, namespaceColumn } from './columns';
import { LogFilters, outcomeTitles } from './LogFilters';

const clock = new Intl.DateTimeFormat(undefined, {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
  hourCycle: 'h23',
});

const resultColumn: Column<LogEntry> = {
  id: 'outcome',
  header: 'Result',
  width: 90,
  cell: ({ outcome }) =>
    outcome && (
      <Text span inherit fw={outcome === 'miss' ? 700 : undefined}>
        {outcomeTitles[outcome]}
      </Text>
    ),
};

const columnsOf = (tellsHits: boolean): Column<LogEntry>[] => [
  { id: 'time', header: 'Time', width: 112, secondary: true, cell: ({ time }) => clock.format(time) },
  { id: 'operation', header: 'Operation', width: 90, cell: ({ operation }) => operation },
  { ...namespaceColumn, width: 170, secondary: true },
  keyColumn,
  ...(tellsHits ? [resultColumn] : []),
  figureColumn('Size', ({ bytes }) => (bytes === null ? '' : formatBytes(bytes)), true),
  { id: 'client', header: 'Client', width: 150, secondary: true, cell: ({ client }) => client },
];

function Totals({ operations }: { operations: OperationTotal[] }) {
  const facts = operations.map(({ operation, count, hits, bytes }) => ({
    label: operation,
    value: formatCount(count),
    note: [hits !== null && countOf(hits, 'hit'), bytes > 0 && formatBytes(bytes)].filter(Boolean).join(', '),
  }));
  return <Facts facts={facts} />;
}

export function OperationLog({ capture }: { capture: CaptureJob }) {
  const [params] = useUrlState();
  const [around, setAround] = useState(0);
  const given = (name: string) => params.get(name) ?? undefined;
  const filter = {
    contains: given('q'),
    operation: given('operation'),
    namespace: given('namespace'),
    outcome: Outcome.safeParse(given('outcome')).data,
    client: given('client'),
  };
  const filtered = Object.values(filter).some((value) => value !== undefined);
  const log = useCaptureLog(capture, filter, around);
  const { result } = capture;
  const kept =
    result.events > LOG_LENGTH
      ? `Only the latest ${formatCount(LOG_LENGTH)} operations are kept, oldest first.`
      : 'Every operation, oldest first.';
  return (
    <Section title="Log" hint={`${kept} The totals are of ${filtered ? 'the rows that match' : 'the whole capture'}.`}>
      <Stack gap="sm">
        <LogFilters result={result} />
        <Loaded query={log} height={320}>
          {({ total, entries, offset, operations }) =>
            total === 0 ? (
              <Empty title={filtered ? 'No operation matches' : 'No operations were seen'}>
                {!filtered && capture.state === 'running' && 'Load a page of your application now.'}
              </Empty>
            ) : (
              <>
                <Totals operations={filtered ? operations : result.operations} />
                <VirtualTable
                  label="Operations"
                  columns={columnsOf(result.tellsHits)}
                  count={total}
                  rowAt={(index) => entries[index - offset]}
                  onFirstRow={setAround}
                  listId={`${capture.id} ${JSON.stringify(filter)}`}
                  maxHeight={578}
                />
              </>
            )
          }
        </Loaded>
      </Stack>
    </Section>
  );
}
