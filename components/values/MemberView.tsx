import { Button, Group, NativeSelect, Stack, Text } from '@mantine/core';
import { ArrowLeft, Pencil } from 'lucide-react';
import { useState } from 'react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Loaded } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { rawMemberUrl, useMember } from '@/lib/client/use-members';
import type { KeyQuery } from '@/lib/model/keys';
import type { LayerName } from '@/lib/model/layers';
import type { Member } from '@/lib/model/members';
import { identityOf } from './follow-member';
import { formatTtl } from './format-ttl';
import { MemberEditor, type MemberTask } from './MemberEditor';
import { entryTimeOf, MEMBER_SHAPES } from './member-shapes';
import { NestedViewer } from './NestedViewer';
import classes from './values.module.css';

interface MemberViewProps {
  query: KeyQuery;
  /** As its page had it. */
  listed: Member;
  whyNot: string | null;
  task: MemberTask | null;
  onTask: (task: MemberTask | null) => void;
  onBack: () => void;
}

/** One member in the value viewer. */
export function MemberView({ query, listed, whyNot, task, onTask, onBack }: MemberViewProps) {
  const cluster = useCluster().id;
  const [as, setAs] = useState<LayerName>();
  const [field, setField] = useState(listed.fieldCount === 1 ? 0 : undefined);
  const [saved, setSaved] = useState(false);
  const which = { ...query, ref: listed.ref, field };
  const reading = useMember(cluster, { ...which, as });
  const button = { size: 'compact-xs', variant: 'default' };
  return (
    <Stack component="section" aria-label="Member" gap="xs">
      <Group>
        <Button {...button} leftSection={<ArrowLeft size={12} aria-hidden />} disabled={task !== null} onClick={onBack}>
          Back to members
        </Button>
      </Group>
      <Loaded query={reading} height={200}>
        {({ type, member, value }) => {
          const { name, fields, ttlSec } = member;
          const facts = [
            type === 'zset' && `Score ${member.value?.text}`,
            type === 'stream' && entryTimeOf(name.text),
            ttlSec !== undefined && `TTL: ${formatTtl(ttlSec)}`,
          ].filter(Boolean);
          return (
            <>
              <Group gap="xs" wrap="nowrap">
                <Text size="sm" c="dimmed">
                  {MEMBER_SHAPES[type].name}
                </Text>
                <Text className={classes.input} fw={600} truncate>
                  {name.text.slice(0, 200)}
                </Text>
                <Text size="xs" c="dimmed" mr="auto" flex="none">
                  {facts.join(', ')}
                </Text>
                {fields ? (
                  <NativeSelect
                    size="xs"
                    aria-label="Field"
                    maw={200}
                    data={[
                      { value: '', label: 'All fields' },
                      ...fields.map((one, at) => ({ value: String(at), label: one.name.text.slice(0, 80) })),
                    ]}
                    value={field ?? ''}
                    onChange={({ currentTarget: { value } }) => setField(value === '' ? undefined : Number(value))}
                  />
                ) : (
                  <GuardedButton
                    {...button}
                    flex="none"
                    leftSection={<Pencil size={12} aria-hidden />}
                    whyNot={whyNot}
                    onClick={() => onTask({ op: 'edit', member, text: type === 'zset' ? null : value.storedText })}
                  >
                    {type === 'zset' ? 'Edit score' : 'Edit'}
                  </GuardedButton>
                )}
              </Group>
              {type === 'list' && !saved && identityOf(member.value) !== identityOf(listed.value) && (
                <Notice tone="warning">The list has changed, and this is what is at that index now.</Notice>
              )}
              {task && (
                <MemberEditor
                  query={query}
                  page={{ type, total: null, members: [member], scanned: 1, cursor: null }}
                  task={task}
                  onClose={() => onTask(null)}
                  // A set's member is its own name, so the one that was open is no more.
                  onSaved={type === 'set' ? onBack : () => setSaved(true)}
                />
              )}
              <NestedViewer
                source={{ ...which, as }}
                value={value}
                rawUrl={rawMemberUrl(cluster, which)}
                override={{ as, onChange: setAs }}
              />
            </>
          );
        }}
      </Loaded>
    </Stack>
  );
}
