import { Anchor, Badge, Button, Group, Paper, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { nameColumn } from '@/components/traffic/columns';
import { Facts } from '@/components/ui/Facts';
import { Notice } from '@/components/ui/Notice';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import { type Consumer, type ConsumerGroup, isStuck } from '@/lib/model/consumer-groups';
import type { KeyQuery } from '@/lib/model/keys';
import { countOf, formatCount } from '@/lib/model/units';
import { formatWait, PendingEntries } from './PendingEntries';

const columnsOf = (onChoose: (consumer: Consumer) => void): Column<Consumer>[] => [
  nameColumn('Consumer', ({ name }) => name),
  {
    id: 'state',
    header: 'State',
    width: 76,
    cell: ({ oldest, pending }) =>
      isStuck(oldest) ? (
        <Badge size="sm" radius="sm" color="red.9">
          Stuck
        </Badge>
      ) : pending > 0 ? (
        'Working'
      ) : (
        'Free'
      ),
  },
  {
    id: 'pending',
    header: 'Pending',
    width: 80,
    numeric: true,
    cell: (consumer) =>
      consumer.pending === 0 ? (
        '0'
      ) : (
        <Anchor
          component="button"
          inherit
          aria-label={`${formatCount(consumer.pending)} pending with ${consumer.name}`}
          onClick={() => onChoose(consumer)}
        >
          {formatCount(consumer.pending)}
        </Anchor>
      ),
  },
  {
    id: 'oldest',
    header: 'Waiting',
    width: 100,
    numeric: true,
    cell: ({ oldest }) => oldest && formatWait(oldest.waitingMs),
  },
  { id: 'idle', header: 'Idle', width: 100, numeric: true, secondary: true, cell: ({ idleMs }) => formatWait(idleMs) },
];

function warningOf({ oldest, consumerList }: ConsumerGroup): string | null {
  const stuck = [oldest, ...consumerList.map((consumer) => consumer.oldest)].find(isStuck);
  if (!stuck) return null;
  return `${stuck.consumer} has held entry ${stuck.id} for ${formatWait(stuck.waitingMs)} without acknowledging it. If that consumer has gone, another can take its entries with XAUTOCLAIM.`;
}

export function GroupCard({ query, group, open }: { query: KeyQuery; group: ConsumerGroup; open: boolean }) {
  const [listed, setListed] = useState(open);
  const [pendingOf, setPendingOf] = useState<Consumer | 'all' | null>(null);
  const { name, pending, lag, consumers, consumerList, oldest, problem } = group;
  const warning = warningOf(group);
  const facts = [
    { label: 'Lag', value: formatCount(lag), note: lag === null ? 'Redis cannot tell' : 'not delivered yet' },
    { label: 'Pending', value: formatCount(pending), note: 'not acknowledged' },
    { label: 'Oldest waiting', value: oldest ? formatWait(oldest.waitingMs) : 'None', note: oldest?.id },
  ];
  const toggle = (on: boolean) => ({ size: 'compact-xs', variant: on ? 'light' : 'default', 'aria-expanded': on });
  return (
    <Paper withBorder p="sm" bg="transparent" role="group" aria-label={name}>
      <Stack gap="xs">
        <Group gap={6}>
          <Text ff="monospace" size="sm" fw={600} mr="auto" style={{ overflowWrap: 'anywhere' }}>
            {name}
          </Text>
          <Button {...toggle(listed)} disabled={consumers === 0} onClick={() => setListed(!listed)}>
            {countOf(consumers, 'consumer')}
          </Button>
          <Button
            {...toggle(pendingOf !== null)}
            disabled={pending === 0 && !pendingOf}
            onClick={() => setPendingOf(pendingOf ? null : 'all')}
          >
            Pending entries
          </Button>
        </Group>
        <Facts facts={facts} />
        {warning && <Notice tone="warning">{warning}</Notice>}
        {listed && problem && <Notice>{problem}</Notice>}
        {listed && consumerList.length > 0 && (
          <VirtualTable
            label="Consumers"
            columns={columnsOf(setPendingOf)}
            count={consumerList.length}
            rowAt={(at) => consumerList[at]}
            maxHeight={226}
          />
        )}
        {listed && !problem && consumers > consumerList.length && (
          <Text size="xs" c="dimmed">
            The first {consumerList.length}: those that hold entries, and then the longest idle.
          </Text>
        )}
        {pendingOf && (
          <PendingEntries
            key={pendingOf === 'all' ? '*' : pendingOf.id}
            query={{ ...query, groupId: group.id, consumerId: pendingOf === 'all' ? undefined : pendingOf.id }}
          />
        )}
      </Stack>
    </Paper>
  );
}
