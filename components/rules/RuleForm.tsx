import { Button, Group, MultiSelect, NativeSelect, NumberInput, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { type ChangeEvent, type FormEvent, useState } from 'react';
import { severities } from '@/components/alerts/severity';
import { Notice } from '@/components/ui/Notice';
import { useChannels } from '@/lib/client/use-channels';
import { useClusters } from '@/lib/client/use-clusters';
import { spellDuration, useChangeRule } from '@/lib/client/use-rules';
import { RuleMetric, Severity } from '@/lib/model/alert';
import { type RuleEntry, ruleMetrics, units } from '@/lib/model/rule';

/** Ratios are typed as percentages. */
const scaleOf = (metric: RuleMetric) => (ruleMetrics[metric].unit === 'ratio' ? 100 : 1);
const withoutNoise = (value: number) => Number(value.toPrecision(12));
const spelled = (ms?: number | null) => (typeof ms === 'number' ? spellDuration(ms) : '');

const draftOf = (rule?: RuleEntry) => ({
  id: rule?.id ?? '',
  metric: rule?.metric ?? 'evictionsPerSec',
  direction: rule?.direction ?? 'above',
  threshold: rule ? String(withoutNoise(rule.threshold * scaleOf(rule.metric))) : '',
  for: spellDuration(rule?.forMs ?? 60_000),
  resolveAfter: spelled(rule?.resolveAfterMs),
  repeat: spelled(rule?.repeatMs),
  minGetsPerSec: String(rule?.minGetsPerSec ?? ''),
  severity: rule?.severity ?? 'warning',
});

export function RuleForm({ rule, onDone }: { rule?: RuleEntry; onDone: () => void }) {
  const [draft, setDraft] = useState(() => draftOf(rule));
  const [clusters, setClusters] = useState(rule?.clusters ?? []);
  const [channels, setChannels] = useState(rule?.channels ?? null);
  const watched = useClusters()?.map(({ id }) => id) ?? [];
  const known = useChannels().data?.channels.map(({ id }) => id) ?? [];
  const save = useChangeRule();
  const field = (name: keyof typeof draft) => ({
    value: draft[name],
    onChange: (change: ChangeEvent<{ value: string }> | string | number | bigint) =>
      setDraft({ ...draft, [name]: typeof change === 'object' ? change.target.value : String(change) }),
  });
  const submit = (event: FormEvent) => {
    event.preventDefault();
    const { direction, threshold, ...given } = draft;
    const body = {
      ...given,
      enabled: rule?.enabled,
      [direction]: withoutNoise(Number(threshold) / scaleOf(draft.metric)),
      resolveAfter: draft.resolveAfter.trim() || undefined,
      repeat: draft.repeat.trim() || undefined,
      minGetsPerSec: draft.minGetsPerSec ? Number(draft.minGetsPerSec) : undefined,
      clusters: clusters.length ? clusters : undefined,
      channels: channels ?? undefined,
    };
    save.mutate({ id: rule?.id, body }, { onSuccess: onDone });
  };
  const unit = units[ruleMetrics[draft.metric].unit].name;
  return (
    <form onSubmit={submit}>
      <Stack gap="sm">
        {rule?.origin === 'built-in' && rule.id === 'evictions' && (
          <Notice>
            Once changed, this rule keeps the severity that you choose, even when recently used items are evicted.
          </Notice>
        )}
        {!rule && <TextInput label="Name" placeholder="slow-replies" required data-autofocus {...field('id')} />}
        <SimpleGrid cols={{ base: 2, xs: 3 }} spacing="sm" style={{ alignItems: 'end' }}>
          <NativeSelect
            label="Metric"
            data={RuleMetric.options.map((value) => ({ value, label: ruleMetrics[value].label }))}
            {...field('metric')}
          />
          <NativeSelect label="Fires when" data={['above', 'below']} {...field('direction')} />
          <NumberInput
            label={unit ? `Threshold (${unit})` : 'Threshold'}
            required
            hideControls
            allowNegative={false}
            {...field('threshold')}
          />
          <TextInput label="For at least" placeholder="30s, 5m, 1h" required {...field('for')} />
          <TextInput label="Resolves when calm for" placeholder="5s to 30s" {...field('resolveAfter')} />
          <NumberInput
            label="Fewest reads a second"
            placeholder="Any"
            hideControls
            allowNegative={false}
            {...field('minGetsPerSec')}
          />
          <NativeSelect
            label="Severity"
            data={Severity.options.map((value) => ({ value, label: severities[value].label }))}
            {...field('severity')}
          />
          <TextInput label="Repeat every" placeholder="Never" {...field('repeat')} />
        </SimpleGrid>
        <MultiSelect
          label="Clusters"
          placeholder={clusters.length ? '' : 'Every cluster'}
          data={[...new Set([...watched, ...clusters])]}
          value={clusters}
          onChange={setClusters}
        />
        <MultiSelect
          label="Channels"
          placeholder={channels ? (channels.length ? '' : 'No channel') : 'Every channel'}
          data={[...new Set([...known, ...(channels ?? [])])]}
          nothingFoundMessage="No channels are set up"
          value={channels ?? []}
          onChange={(chosen) => setChannels(chosen.length ? chosen : null)}
        />
        {save.error && <Notice tone="critical">{save.error.message}</Notice>}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onDone}>
            Cancel
          </Button>
          <Button type="submit" loading={save.isPending}>
            Save the rule
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
