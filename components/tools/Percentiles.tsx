import { Code, Table } from '@mantine/core';
import { CircleSlash, PowerOff } from 'lucide-react';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { type NodePlace, useCommandStats } from '@/lib/client/use-tools';
import type { CommandStat, CommandStatsReply } from '@/lib/model/tools';
import { formatShort } from '@/lib/model/units';
import { formatPercentile } from './format-percentile';
import classes from './tools.module.css';

const SHOWN = 6;

const tailOf = ({ p50Ms, p99Ms, p999Ms }: CommandStat) => p99Ms ?? p999Ms ?? p50Ms ?? 0;

function Slowest({ commands, percentiles }: CommandStatsReply) {
  if (percentiles === 'unsupported') {
    return (
      <Empty icon={CircleSlash} title="This server keeps no percentiles">
        Redis keeps them from version 7. Command statistics has each command's mean.
      </Empty>
    );
  }
  if (percentiles === 'off') {
    return (
      <Empty icon={PowerOff} title="Latency tracking is off">
        Turn it on with <Code>CONFIG SET latency-tracking yes</Code>, and keep 50, 99 and 99.9 in
        latency-tracking-info-percentiles.
      </Empty>
    );
  }
  const body = commands
    .toSorted((a, b) => tailOf(b) - tailOf(a))
    .slice(0, SHOWN)
    .map(({ name, calls, p50Ms, p99Ms, p999Ms }) => [
      <span key="name" className={classes.code}>
        {name}
      </span>,
      formatShort(calls),
      ...[p50Ms, p99Ms, p999Ms].map(formatPercentile),
    ]);
  const head = ['Command', 'Calls', 'Median', '99%', '99.9%'];
  return <Table verticalSpacing={6} horizontalSpacing={6} className={classes.figures} data={{ head, body }} />;
}

export function Percentiles({ at }: { at: NodePlace }) {
  return (
    <Section
      title="Latency by command"
      hint="The slowest since the server started or was reset, Cachescope's own among them."
    >
      <Loaded query={useCommandStats(at)} height={230}>
        {(stats) => <Slowest {...stats} />}
      </Loaded>
    </Section>
  );
}
