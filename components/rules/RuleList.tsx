import { Badge, Group, Switch, Table, Text } from '@mantine/core';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Loaded } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import { EditingDialog, RemovalDialog } from '@/components/ui/SettingDialogs';
import { useChannels } from '@/lib/client/use-channels';
import { useClusters } from '@/lib/client/use-clusters';
import { useChangeRule, useRules, writtenRule } from '@/lib/client/use-rules';
import { useWhyNotAdminister } from '@/lib/client/use-session';
import { describeCondition, type RuleEntry } from '@/lib/model/rule';
import { formatDuration, formatRate } from '@/lib/model/units';
import { RuleForm } from './RuleForm';

const describeWhen = (rule: RuleEntry) =>
  describeCondition(rule) +
  (rule.forMs ? ` for ${formatDuration(rule.forMs / 1000)}` : '') +
  (rule.minGetsPerSec ? `, given reads of ${formatRate(rule.minGetsPerSec)}` : '');

const describeReach = ({ id, origin, replacesBuiltIn, severity, clusters, channels, repeatMs }: RuleEntry) =>
  [
    origin === 'built-in' && id === 'evictions' ? 'warning, or critical when the victims were recently used' : severity,
    origin === 'built-in' && 'built in',
    replacesBuiltIn && 'replaces the built-in rule',
    clusters && `on ${clusters.join(', ')}`,
    channels && `to ${channels.join(', ') || 'no channel'}`,
    repeatMs && `repeats every ${formatDuration(repeatMs / 1000)}`,
  ]
    .filter(Boolean)
    .join(' · ');

const unknownOf = (noun: string, named: string[] | null, known?: { id: string }[]) =>
  (named ?? []).filter((name) => known?.every(({ id }) => id !== name)).map((name) => `There is no ${noun} ${name}.`);

/** A built-in rule is turned on by removing the note that turns it off. */
function bodyToTurn(rule: RuleEntry, enabled: boolean): object | undefined {
  if (rule.origin !== 'built-in') return writtenRule({ ...rule, enabled });
  return enabled ? undefined : { id: rule.id, enabled };
}

export function RuleList() {
  const [editing, setEditing] = useState<RuleEntry | 'new' | null>(null);
  const [removing, setRemoving] = useState<RuleEntry | null>(null);
  const turn = useChangeRule();
  const remove = useChangeRule();
  const whyNot = useWhyNotAdminister();
  const clusters = useClusters();
  const channels = useChannels().data?.channels;
  const edited = editing === 'new' ? undefined : (editing ?? undefined);
  const row = (rule: RuleEntry) => (
    <Table.Tr key={rule.id}>
      <Table.Td w={48} pl={0}>
        {rule.origin === 'fixed' || whyNot ? (
          <Text size="xs" fw={600} ta="center">
            {rule.enabled ? 'On' : 'Off'}
          </Text>
        ) : (
          <Switch
            aria-label={`Rule ${rule.id}`}
            checked={rule.enabled}
            onChange={({ target }) => turn.mutate({ id: rule.id, body: bodyToTurn(rule, target.checked) })}
          />
        )}
      </Table.Td>
      <Table.Td style={{ overflowWrap: 'anywhere' }}>
        <Text size="sm" fw={600}>
          {rule.id}{' '}
          <Text span size="xs" c="dimmed">
            {rule.enabled ? describeReach(rule) : 'off'}
          </Text>
        </Text>
        <Text size="xs">{describeWhen(rule)}</Text>
        <Text size="xs" c="var(--warning)">
          {[...unknownOf('cluster', rule.clusters, clusters), ...unknownOf('channel', rule.channels, channels)].join(
            ' ',
          )}
        </Text>
      </Table.Td>
      <Table.Td w={{ base: 90, xs: 160 }} ta="right" pr={0}>
        {rule.origin === 'fixed' ? (
          <Badge variant="default">Fixed</Badge>
        ) : (
          <Group gap={6} justify="flex-end">
            <GuardedButton size="xs" variant="default" whyNot={whyNot} onClick={() => setEditing(rule)}>
              Edit
            </GuardedButton>
            {rule.origin === 'saved' && (
              <GuardedButton size="xs" variant="default" whyNot={whyNot} onClick={() => setRemoving(rule)}>
                {rule.replacesBuiltIn ? 'Reset' : 'Remove'}
              </GuardedButton>
            )}
          </Group>
        )}
      </Table.Td>
    </Table.Tr>
  );
  return (
    <Section
      title="Alert rules"
      hint="Each rule is checked on every node. Fixed rules come from the settings file, and are changed there."
      actions={
        <GuardedButton size="xs" leftSection={<Plus size={14} />} whyNot={whyNot} onClick={() => setEditing('new')}>
          Add a rule
        </GuardedButton>
      }
    >
      <Loaded query={useRules()} height={560}>
        {({ rules, problem }) => (
          <>
            {(problem || turn.error) && <Notice tone="critical">{problem ?? turn.error?.message}</Notice>}
            <Table borderColor="var(--line)" layout="fixed">
              <Table.Tbody>{rules.map(row)}</Table.Tbody>
            </Table>
          </>
        )}
      </Loaded>
      {editing && (
        <EditingDialog noun="rule" id={edited?.id} onClose={() => setEditing(null)}>
          <RuleForm rule={edited} onDone={() => setEditing(null)} />
        </EditingDialog>
      )}
      {removing && (
        <RemovalDialog
          noun="rule"
          id={removing.id}
          verb={removing.replacesBuiltIn ? 'Reset' : 'Remove'}
          request={remove}
          onConfirm={(callbacks) => remove.mutate({ id: removing.id }, callbacks)}
          onClose={() => setRemoving(null)}
        >
          {removing.replacesBuiltIn
            ? 'Your changes are forgotten, and the built-in rule applies again.'
            : 'Its firing alerts resolve, and it fires no more.'}
        </RemovalDialog>
      )}
    </Section>
  );
}
