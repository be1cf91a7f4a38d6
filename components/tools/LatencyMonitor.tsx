import { Code, Table, Text } from '@mantine/core';
import { CircleCheck, PowerOff } from 'lucide-react';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { formatMoment } from '@/components/ui/time';
import { type NodePlace, useLatencyEvents } from '@/lib/client/use-tools';
import type { LatencyEvents } from '@/lib/model/tools';
import { formatTimeTaken } from '@/lib/model/units';
import classes from './tools.module.css';

const meanings: [RegExp, string][] = [
  [/^command$/, 'A slow command, which the slow log names'],
  [/^fast-command$/, 'A quick command ran long: a huge value, or a busy host'],
  [/^fork$/, 'Forking for a snapshot or a rewrite of the AOF'],
  [/^expire-cycle$/, 'Many keys expired at once'],
  [/^eviction-(cycle|lazyfree)$/, 'Evicting keys to get under the limit'],
  [/^(expire|eviction)-del$/, 'Freeing one large key'],
  [/^(aof|rdb)-/, 'Waiting for the disk'],
  [/^active-defrag-cycle$/, 'Defragmenting memory'],
];

function describe({ events, thresholdMs }: LatencyEvents): string {
  if (thresholdMs === 0 && events.length > 0) return 'The monitor is off now. These are from when it was on.';
  return `What stalled the server${thresholdMs ? ` for ${formatTimeTaken(thresholdMs)} or more` : ''}, commands or not.`;
}

function NoEvents({ thresholdMs }: Pick<LatencyEvents, 'thresholdMs'>) {
  if (thresholdMs) return <Empty icon={CircleCheck} title="No stall is recorded" />;
  return (
    <Empty icon={PowerOff} title={thresholdMs === 0 ? 'The latency monitor is off' : 'The latency monitor may be off'}>
      {thresholdMs === null && 'It has recorded nothing, and the server does not show its settings. '}
      Turn it on with <Code>CONFIG SET latency-monitor-threshold 25</Code>, in milliseconds.
    </Empty>
  );
}

function Events({ events }: Pick<LatencyEvents, 'events'>) {
  const body = events.map(({ name, time, latestMs, worstMs }) => [
    <div key="event">
      <span className={classes.code}>{name}</span>
      <Text size="xs" c="dimmed">
        {meanings.find(([pattern]) => pattern.test(name))?.[1]}
      </Text>
    </div>,
    formatMoment(time),
    formatTimeTaken(latestMs),
    formatTimeTaken(worstMs),
  ]);
  const head = ['Event', 'Last seen', 'Took', 'Worst'];
  return <Table verticalSpacing={6} horizontalSpacing={6} className={classes.figures} data={{ head, body }} />;
}

export function LatencyMonitor({ at }: { at: NodePlace }) {
  const query = useLatencyEvents(at);
  return (
    <Section title="Latency monitor" hint={query.data && describe(query.data)}>
      <Loaded query={query} height={230}>
        {({ events, thresholdMs }) =>
          events.length ? <Events events={events} /> : <NoEvents thresholdMs={thresholdMs} />
        }
      </Loaded>
    </Section>
  );
}
