import { Anchor, Button, Stack, Text, TextInput } from '@mantine/core';
import { RefreshCw } from 'lucide-react';
import { useState } from 'react';
import { Loaded } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import type { Column } from '@/components/ui/VirtualTable';
import { useCluster } from '@/lib/client/use-clusters';
import { usePubSubChannels } from '@/lib/client/use-pubsub';
import type { PubSubChannel, PubSubChannels } from '@/lib/model/pubsub';
import { countOf, formatCount } from '@/lib/model/units';
import { figureColumn, Rows } from '../columns';
import { NodeAddress } from './NodeAddress';

type OnChoose = (channel: PubSubChannel) => void;

const columnsOf = (onChoose: OnChoose): Column<PubSubChannel>[] => [
  {
    id: 'name',
    header: 'Channel',
    cell: (channel) => (
      <>
        {channel.sharded && (
          <Text span size="xs" c="dimmed">
            sharded{' '}
          </Text>
        )}
        <Anchor
          component="button"
          size="xs"
          ff="monospace"
          title={channel.name}
          disabled={channel.base64 === null}
          onClick={() => onChoose(channel)}
        >
          {channel.name}
        </Anchor>
      </>
    ),
  },
  { ...figureColumn<PubSubChannel>('Subscribers', ({ subscribers }) => formatCount(subscribers)), width: 104 },
];

function footnoteOf({ truncated, patternSubscriptions: patterns }: PubSubChannels): string {
  const cut = truncated ? 'There are more channels than these, so filter by name. ' : '';
  if (patterns === null) return `${cut}Subscriptions to patterns could not be counted.`;
  return patterns === 0 ? cut : `${cut}Clients also hold ${countOf(patterns, 'subscription')} to patterns.`;
}

export function ChannelList({ onChoose }: { onChoose: OnChoose }) {
  const [contains, setContains] = useState('');
  const list = usePubSubChannels(useCluster().id, contains || undefined);
  const refresh = (
    <Button
      size="xs"
      variant="default"
      leftSection={<RefreshCw size={12} aria-hidden />}
      loading={list.isFetching}
      onClick={() => void list.refetch()}
    >
      Refresh
    </Button>
  );
  return (
    <Section title="Channels" hint="Those with a subscriber." actions={refresh}>
      <Stack gap="sm">
        <TextInput
          size="xs"
          aria-label="Filter channels"
          placeholder="Part of a name, then Enter"
          onKeyDown={(event) => event.key === 'Enter' && setContains(event.currentTarget.value)}
          onBlur={(event) => setContains(event.currentTarget.value)}
        />
        <Loaded query={list} height={160}>
          {(reply) => (
            <>
              {reply.problems.map(({ node, message }) => (
                <Notice key={node} tone="warning">
                  <NodeAddress id={node} /> is left out. {message}
                </Notice>
              ))}
              <Rows
                label="Channels"
                columns={columnsOf(onChoose)}
                rows={reply.channels}
                none={contains ? 'No channel matches.' : 'No client subscribes to a channel.'}
              />
              {footnoteOf(reply) && (
                <Text size="xs" c="dimmed">
                  {footnoteOf(reply)}
                </Text>
              )}
            </>
          )}
        </Loaded>
      </Stack>
    </Section>
  );
}
