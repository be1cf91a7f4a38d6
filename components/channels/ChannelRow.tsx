import { Badge, Button, Group, Stack, Text } from '@mantine/core';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Notice } from '@/components/ui/Notice';
import { useTestChannel } from '@/lib/client/use-channels';
import { useWhyNotAdminister } from '@/lib/client/use-session';
import type { ChannelEntry } from '@/lib/model/channel';
import { countOf } from '@/lib/model/units';
import { channelTypes } from './channel-types';

interface ChannelRowProps {
  channel: ChannelEntry & { waiting: number };
  onEdit: () => void;
  onRemove: () => void;
}

const describeScope = ({ type, clusters, minSeverity, origin, waiting }: ChannelRowProps['channel']) =>
  [
    channelTypes[type].label,
    clusters?.join(', '),
    minSeverity && (minSeverity === 'critical' ? 'critical only' : `${minSeverity} and above`),
    origin === 'shadowed'
      ? 'not used: the settings have a channel of this name'
      : waiting > 0 && `${countOf(waiting, 'notice')} waiting`,
  ]
    .filter(Boolean)
    .join(' · ');

export function ChannelRow({ channel, onEdit, onRemove }: ChannelRowProps) {
  const test = useTestChannel();
  const whyNot = useWhyNotAdminister();
  const delivered = test.data?.outcome === 'delivered';
  const edit = () => {
    test.reset();
    onEdit();
  };
  return (
    <Stack gap="xs" role="group" aria-label={channel.id}>
      <Group justify="space-between" gap="xs">
        <div style={{ flex: '1 1 14rem', minWidth: 0, overflowWrap: 'anywhere' }}>
          <Text size="sm" fw={600}>
            {channel.id}{' '}
            <Text span size="xs" c="dimmed">
              {describeScope(channel)}
            </Text>
          </Text>
          <Text size="xs" ff="monospace" lineClamp={2}>
            {channel.destination}
          </Text>
        </div>
        <Group gap={6} wrap="nowrap">
          {channel.origin === 'fixed' ? (
            <Badge variant="default">Fixed</Badge>
          ) : (
            <>
              <GuardedButton size="xs" variant="default" whyNot={whyNot} onClick={edit}>
                Edit
              </GuardedButton>
              <GuardedButton size="xs" variant="default" whyNot={whyNot} onClick={onRemove}>
                Remove
              </GuardedButton>
            </>
          )}
          {channel.origin !== 'shadowed' && (
            <Button size="xs" variant="default" loading={test.isPending} onClick={() => test.mutate(channel.id)}>
              Send a test
            </Button>
          )}
        </Group>
      </Group>
      {(test.data || test.error) && (
        <Notice tone={delivered ? 'good' : 'critical'}>
          {delivered ? 'The receiver accepted the test.' : 'The test was not delivered.'}{' '}
          {test.error?.message ?? test.data?.detail}
        </Notice>
      )}
    </Stack>
  );
}
