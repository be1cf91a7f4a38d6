import { Divider } from '@mantine/core';
import { Plus, Send } from 'lucide-react';
import { Fragment, useState } from 'react';
import { Empty } from '@/components/ui/Empty';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Loaded } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import { EditingDialog, RemovalDialog } from '@/components/ui/SettingDialogs';
import { useChannels, useRemoveChannel } from '@/lib/client/use-channels';
import { useWhyNotAdminister } from '@/lib/client/use-session';
import type { ChannelEntry } from '@/lib/model/channel';
import { ChannelForm } from './ChannelForm';
import { ChannelRow } from './ChannelRow';
import { DeliveryLog } from './DeliveryLog';

export function ChannelList() {
  const [editing, setEditing] = useState<ChannelEntry | 'new' | null>(null);
  const [removing, setRemoving] = useState<string | null>(null);
  const query = useChannels();
  const remove = useRemoveChannel();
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
          <EditingDialog noun="channel" id={entry?.id} onClose={() => setEditing(null)}>
            <ChannelForm entry={entry} onDone={() => setEditing(null)} />
          </EditingDialog>
        )}
        {removing && (
          <RemovalDialog
            noun="channel"
            id={removing}
            request={remove}
            onConfirm={(callbacks) => remove.mutate(removing, callbacks)}
            onClose={() => setRemoving(null)}
          >
            Alerts no longer go there, those still waiting are dropped, and its secrets are forgotten.
          </RemovalDialog>
        )}
      </Section>
      {Boolean(query.data?.channels.length) && <DeliveryLog />}
    </>
  );
}
