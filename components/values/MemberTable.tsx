import { Button, Group, Stack, Table, Text, Title } from '@mantine/core';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Loaded } from '@/components/ui/Loaded';
import { useCluster } from '@/lib/client/use-clusters';
import { useMembers } from '@/lib/client/use-key-write';
import type { KeyDetail } from '@/lib/model/key-detail';
import type { KeyQuery } from '@/lib/model/keys';
import { formatCount } from '@/lib/model/units';
import { CopyText } from './CopyText';
import { MemberEditor, type MemberTask } from './MemberEditor';
import { MemberRow } from './MemberRow';
import { MEMBER_SHAPES } from './member-shapes';

interface MemberTableProps {
  query: KeyQuery;
  value: KeyDetail['value'];
  whyNot: string | null;
  task: MemberTask | null;
  onTask: (task: MemberTask | null) => void;
}

export function MemberTable({ query, value, whyNot, task, onTask }: MemberTableProps) {
  // A cursor only leads forward, so going back takes the ones that led here.
  const [cursors, setCursors] = useState<string[]>([]);
  const reading = useMembers(useCluster().id, query, cursors.at(-1));
  const paging = { size: 'compact-xs', variant: 'default' };
  const busy = reading.isFetching || task !== null;
  return (
    <Loaded query={reading} height={200}>
      {(page) => {
        const { type, members, cursor, total } = page;
        const shape = MEMBER_SHAPES[type];
        return (
          <Stack component="section" aria-label="Members" gap="xs">
            <Group gap="xs">
              <Title order={3}>Members</Title>
              <Text size="xs" c="dimmed" mr="auto">
                {formatCount(total)}
              </Text>
              {!value.truncated && <CopyText label="Copy as JSON" text={value.text} />}
              <GuardedButton
                {...paging}
                leftSection={<Plus size={12} aria-hidden />}
                whyNot={whyNot}
                onClick={() => onTask({ op: 'add' })}
              >
                Add member
              </GuardedButton>
            </Group>
            {task && <MemberEditor query={query} page={page} task={task} onClose={() => onTask(null)} />}
            <Table layout="fixed" aria-label="Members" horizontalSpacing={6}>
              <Table.Thead>
                <Table.Tr>
                  <Table.Th w={type === 'list' ? 70 : type === 'hash' || type === 'stream' ? '38%' : undefined}>
                    {shape.name}
                  </Table.Th>
                  {shape.value && <Table.Th>{shape.value}</Table.Th>}
                  <Table.Th w={{ base: 66, xs: 124 }} ta="right">
                    Change
                  </Table.Th>
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>
                {members.map((member, at) => (
                  <MemberRow
                    key={member.name.base64 ?? at}
                    type={type}
                    member={member}
                    whyNot={whyNot}
                    onChoose={(op) => onTask({ op, member })}
                  />
                ))}
              </Table.Tbody>
            </Table>
            {members.length === 0 && (
              <Text size="sm" c="dimmed">
                No members on this page.
              </Text>
            )}
            {(cursor !== null || cursors.length > 0) && (
              <Group gap="xs" justify="flex-end">
                <Text size="xs" c="dimmed">
                  Page {cursors.length + 1}
                </Text>
                <Button
                  {...paging}
                  disabled={busy || cursors.length === 0}
                  onClick={() => setCursors(cursors.slice(0, -1))}
                >
                  Previous
                </Button>
                <Button
                  {...paging}
                  disabled={busy || cursor === null}
                  onClick={() => cursor !== null && setCursors([...cursors, cursor])}
                >
                  Next
                </Button>
              </Group>
            )}
          </Stack>
        );
      }}
    </Loaded>
  );
}
