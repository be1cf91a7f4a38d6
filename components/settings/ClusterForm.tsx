import { Anchor, Button, Checkbox, Group, NativeSelect, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import { useSaveCluster, useTrial } from '@/lib/client/use-cluster-settings';
import { useClusters } from '@/lib/client/use-clusters';
import { EngineName } from '@/lib/model/cluster';
import type { ClusterDraft, ClusterEntry } from '@/lib/model/cluster-draft';
import { ApplicationOptions } from './ApplicationOptions';
import { ClusterOptions } from './ClusterOptions';
import { TrialResult } from './TrialResult';

interface ClusterFormProps {
  /** The saved cluster to edit; without it, a new one is added. */
  entry?: ClusterEntry;
  onSaved?: (saved: ClusterEntry) => void;
}

const NEEDS_OPTIONS = /password|certificate|tls/;
const engines = [{ value: '', label: 'Detect' }, ...EngineName.options];

function draftOf(entry?: ClusterEntry): ClusterDraft {
  if (!entry) return { id: '', address: '' };
  const { secrets: _secrets, origin: _origin, ...draft } = entry;
  return draft;
}

function freeName(wanted: string, taken: string[]): string {
  let name = wanted;
  for (let suffix = 2; taken.includes(name); suffix++) name = `${wanted}-${suffix}`;
  return name;
}

/** Paste, test, save. Saving comes after a test, but a cluster that is down can be saved too. */
export function ClusterForm({ entry, onSaved }: ClusterFormProps) {
  const [draft, setDraft] = useState(() => draftOf(entry));
  const [showOptions, setShowOptions] = useState(Boolean(entry));
  const taken = useClusters()?.map(({ id }) => id) ?? [];
  const trial = useTrial(entry?.id);
  const save = useSaveCluster(entry?.id);
  const found = trial.data;
  const name = freeName(/#([\w.-]+)$/.exec(draft.address)?.[1] ?? found?.engine ?? draft.engine ?? 'cache', taken);

  const rename = (changes: Partial<ClusterDraft>) => setDraft({ ...draft, ...changes });
  const change = (changes: Partial<ClusterDraft>) => {
    rename(changes);
    trial.reset();
    save.reset();
  };
  const test = () =>
    trial.mutate(draft, {
      onSuccess: ({ nodes }) =>
        nodes.some(({ error }) => NEEDS_OPTIONS.test(error?.code ?? '')) && setShowOptions(true),
    });
  const store = () => save.mutate({ ...draft, id: draft.id || name, engine: found?.engine }, { onSuccess: onSaved });
  const error = save.error ?? trial.error;

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (found?.ok) store();
        else test();
      }}
    >
      <Stack gap="sm">
        <TextInput
          label="Address"
          description="host:port, several separated by commas, or a URL. One node of a Redis Cluster is enough."
          placeholder="cache1:11211, cache2:11211"
          required
          withAsterisk={false}
          data-autofocus
          autoCapitalize="off"
          spellCheck={false}
          styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
          value={draft.address}
          onChange={({ currentTarget }) => change({ address: currentTarget.value })}
        />
        <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
          <TextInput
            label="Name"
            placeholder={name}
            value={draft.id}
            onChange={({ currentTarget }) => rename({ id: currentTarget.value.trim() })}
          />
          <NativeSelect
            label="Engine"
            data={engines}
            value={draft.engine ?? ''}
            onChange={({ currentTarget }) => change({ engine: EngineName.safeParse(currentTarget.value).data })}
          />
        </SimpleGrid>
        <ApplicationOptions draft={draft} change={rename} />
        {showOptions ? (
          <ClusterOptions draft={draft} secrets={entry?.secrets ?? []} change={change} />
        ) : (
          <Anchor component="button" type="button" size="sm" ta="left" onClick={() => setShowOptions(true)}>
            Password, TLS, database or Sentinel…
          </Anchor>
        )}
        <Checkbox
          label="Read-only: refuse every change to this cluster"
          checked={draft.readOnly ?? false}
          onChange={() => rename({ readOnly: !draft.readOnly })}
        />
        {found && <TrialResult trial={found} />}
        {error && <Notice tone="critical">{error.message}</Notice>}
        <Group justify="flex-end" gap="xs">
          {found && (
            <Button variant="default" onClick={found.ok ? test : store} loading={!found.ok && save.isPending}>
              {found.ok ? 'Test again' : 'Save anyway'}
            </Button>
          )}
          <Button type="submit" loading={trial.isPending || (found?.ok && save.isPending)}>
            {found?.ok ? 'Save' : 'Test connection'}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
