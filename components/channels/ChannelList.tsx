import { Divider, Modal, Text } from '@mantine/core';
import { Plus, Send } from 'lucide-react';
import { Fragment, useState } from 'react';
import { Confirmation } from '@/components/ui/Confirmation';
import { Empty } from '@/components/ui/Empty';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Loaded } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import { useChannels, useRemoveChannel } from '@/lib/client/use-channels';
import { useWhyNotAdminister } from '@/lib/client/use-session';
import type { ChannelEntry } from '@/lib/model/channel';
import { ChannelForm } from './ChannelForm';
import { ChannelRow } from './ChannelRow';
import { DeliveryLog } from './DeliveryLog';

function Removal({ id, onDone }: { id: string; onDone: () => void }) {
  const remove = useRemoveChannel();
  return (
    <Modal opened onClose={onDone} title={`Remove ${id}?`}>
      <Confirmation
        action="Remove the channel"
        request={remove}
        onConfirm={() => remove.mutate(id, { onSuccess: onDone })}
        onCancel={onDone}
      >
        <Text size="sm">
          Alerts no longer go there, those still waiting are dropped, and its secrets are forgotten.
        </Text>
      </Confirmation>
    </Modal>
  );
}

export function ChannelList() {
  const [editing, setEditing] = useState<ChannelEntry | 'new' | null>(null);
  const [removing, setRemoving] = useState<string | null>(null);
  const query = useChannels();
  const whyNot = useWhyNotAdminister();
  const entry = editing === 'new' ? undefined : (editing ?? undefined);
  return (
    <>
      <Section
        title="Alert channels"
        hint="Where alerts are sent. Fixed channels come from the settings file, and are changed there."
        actions={
          <GuardedButton size="xs" leftSection={<Plus size={14} />} whyNot={whyNot} onClick={() => setEditing('new')}>
            Add a channel
          </GuardedButton>
        }
      >
        <Loaded query={query} height={160}>
          {({ channels, problem }) => (
            <>
              {problem && <Notice tone="critical">{problem}</Notice>}
              {channels.length === 0 && (
                <Empty icon={Send} title="No channels yet">
                  Add Slack, Discord, email, PagerDuty, Alertmanager or a webhook to hear of alerts while nobody is
                  looking.
                </Empty>
              )}
              {channels.map((channel, at) => (
                <Fragment key={`${channel.origin}/${channel.id}`}>
                  {at > 0 && <Divider color="var(--line)" />}
                  <ChannelRow
                    channel={channel}
                    onEdit={() => setEditing(channel)}
                    onRemove={() => setRemoving(channel.id)}
                  />
                </Fragment>
              ))}
            </>
          )}
        </Loaded>
        {editing && (
          <Modal
            opened
            onClose={() => setEditing(null)}
            closeOnClickOutside={false}
            title={entry ? `Edit ${entry.id}` : 'Add a channel'}
            size="lg"
          >
            <ChannelForm entry={entry} onDone={() => setEditing(null)} />
          </Modal>
        )}
        {removing && <Removal id={removing} onDone={() => setRemoving(null)} />}
      </Section>
      {Boolean(query.data?.channels.length) && <DeliveryLog />}
    </>
  );
}
