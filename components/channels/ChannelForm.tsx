import { Button, Group, MultiSelect, NativeSelect, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import { useSaveChannel } from '@/lib/client/use-channels';
import { useClusters } from '@/lib/client/use-clusters';
import { Severity } from '@/lib/model/alert';
import { ChannelDraft, type ChannelEntry, ChannelType } from '@/lib/model/channel';
import { channelTypes } from './channel-types';
import { ReceiverFields } from './ReceiverFields';

interface ChannelFormProps {
  /** The saved channel to edit; without it, a new one is added. */
  entry?: ChannelEntry;
  onDone: () => void;
}

const types = Object.entries(channelTypes).map(([value, { label }]) => ({ value, label }));
const severities = [
  { value: '', label: 'Every alert' },
  { value: 'warning', label: 'Warning and critical' },
  { value: 'critical', label: 'Critical only' },
];

export function ChannelForm({ entry, onDone }: ChannelFormProps) {
  const [draft, setDraft] = useState<ChannelDraft>(() =>
    entry ? ChannelDraft.strip().parse(entry) : { id: '', type: 'slack' },
  );
  const save = useSaveChannel(entry?.id);
  const clusters = new Set([...(useClusters() ?? []).map(({ id }) => id), ...(draft.clusters ?? [])]);
  const change = (changes: Partial<ChannelDraft>) => setDraft((old) => ({ ...old, ...changes }));
  const changeType = (type: ChannelType) =>
    setDraft({ type, id: draft.id, clusters: draft.clusters, minSeverity: draft.minSeverity });

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        save.mutate({ ...draft, id: draft.id || draft.type }, { onSuccess: onDone });
      }}
    >
      <Stack gap="sm">
        {!entry && (
          <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
            <NativeSelect
              label="Type"
              data={types}
              data-autofocus
              value={draft.type}
              onChange={({ currentTarget }) => changeType(ChannelType.parse(currentTarget.value))}
            />
            <TextInput
              label="Name"
              placeholder={draft.type}
              value={draft.id}
              onChange={({ currentTarget }) => change({ id: currentTarget.value.trim() })}
            />
          </SimpleGrid>
        )}
        <Text size="sm" c="dimmed">
          {channelTypes[draft.type].hint}
        </Text>
        <ReceiverFields key={draft.type} draft={draft} stored={entry?.secrets ?? []} change={change} />
        <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
          <MultiSelect
            label="Clusters"
            placeholder={draft.clusters?.length ? undefined : 'All'}
            data={[...clusters]}
            value={draft.clusters ?? []}
            onChange={(chosen) => change({ clusters: chosen })}
          />
          <NativeSelect
            label="Severity"
            data={severities}
            value={draft.minSeverity ?? ''}
            onChange={({ currentTarget }) => change({ minSeverity: Severity.safeParse(currentTarget.value).data })}
          />
        </SimpleGrid>
        {save.error && <Notice tone="critical">{save.error.message}</Notice>}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onDone}>
            Cancel
          </Button>
          <Button type="submit" loading={save.isPending}>
            Save
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
