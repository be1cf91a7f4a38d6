import { Button, Group, Stack, Table, Text, Title } from '@mantine/core';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Loaded } from '@/components/ui/Loaded';
import { SEARCH_PAGE_MATCHES } from '@/lib/client/member-search';
import { useCluster } from '@/lib/client/use-clusters';
import { useMembers } from '@/lib/client/use-members';
import type { KeyDetail } from '@/lib/model/key-detail';
import type { KeyQuery } from '@/lib/model/keys';
import type { CollectionType, Member, MemberChoice } from '@/lib/model/members';
import { formatCount } from '@/lib/model/units';
import { CopyText } from './CopyText';
import { identityOf } from './follow-member';
import { MemberEditor, type MemberTask } from './MemberEditor';
import { MemberFinder, SearchProgress } from './MemberFinder';
import { MemberRow } from './MemberRow';
import { MemberView } from './MemberView';
import { MEMBER_SHAPES } from './member-shapes';

const SMALL = { size: 'compact-xs', variant: 'default' };
const NAME_WIDTHS: Partial<Record<CollectionType, number | string>> = { list: 76, hash: '24%', stream: '28%' };

interface MemberTableProps {
  query: KeyQuery;
  value: KeyDetail['value'];
  whyNot: string | null;
  task: MemberTask | null;
  onTask: (task: MemberTask | null) => void;
}

export function MemberTable({ value, ...changing }: MemberTableProps) {
  const { query, whyNot, task, onTask } = changing;
  const [choice, setChoice] = useState<MemberChoice>({ order: 'auto' });
  // A cursor only leads forward, so going back takes the ones that led here.
  const [trail, setTrail] = useState<{ cursor: string; scanned: number }[]>([]);
  const [opened, setOpened] = useState<Member | null>(null);
  const { reading, stop, resume } = useMembers(useCluster().id, query, choice, trail.at(-1)?.cursor);
  const { data } = reading;
  // It outlasts a page that fails, so that a mistyped place can be put right.
  const [knownType, setKnownType] = useState<CollectionType>();
  if (data && data.type !== knownType) setKnownType(data.type);

  if (opened) return <MemberView {...changing} listed={opened} onBack={() => setOpened(null)} />;
  const busy = reading.isFetching || task !== null;
  const scannedBefore = trail.at(-1)?.scanned ?? 0;
  const isUnfilled = Boolean(choice.contains && data?.cursor && data.members.length < SEARCH_PAGE_MATCHES);
  // A change waits for its page to be read again, which must not take the rest of a search.
  const begin = (next: MemberTask) => {
    stop();
    onTask(next);
  };
  return (
    <Stack component="section" aria-label="Members" gap="xs">
      <Group gap="xs">
        <Title order={3}>Members</Title>
        <Text size="xs" c="dimmed" mr="auto">
          {data && formatCount(data.total)}
        </Text>
        {!value.truncated && <CopyText label="Copy as JSON" text={value.text} />}
        {data && (
          <GuardedButton
            {...SMALL}
            leftSection={<Plus size={12} aria-hidden />}
            whyNot={whyNot}
            onClick={() => begin({ op: 'add' })}
          >
            Add member
          </GuardedButton>
        )}
      </Group>
      {knownType && (
        <MemberFinder
          type={knownType}
          choice={choice}
          disabled={task !== null}
          onChoose={(next) => {
            setChoice(next);
            setTrail([]);
          }}
        />
      )}
      {choice.contains && (data || reading.isFetching) && (
        <SearchProgress
          page={reading.isPlaceholderData ? undefined : data}
          scannedBefore={scannedBefore}
          running={reading.isFetching}
          onStop={stop}
          onResume={isUnfilled && !busy ? resume : null}
        />
      )}
      <Loaded query={reading} height={200}>
        {(page) => {
          const { type, members, cursor, scanned } = page;
          const shape = MEMBER_SHAPES[type];
          const withTtl = members.some(({ ttlSec }) => ttlSec !== undefined);
          return (
            <>
              {task && <MemberEditor query={query} page={page} task={task} onClose={() => onTask(null)} />}
              <Table layout="fixed" aria-label="Members" horizontalSpacing={6}>
                <Table.Thead>
                  <Table.Tr>
                    <Table.Th w={NAME_WIDTHS[type]}>{shape.name}</Table.Th>
                    {shape.value && <Table.Th>{shape.value}</Table.Th>}
                    {withTtl && <Table.Th w={104}>TTL</Table.Th>}
                    <Table.Th w={{ base: 98, xs: type === 'stream' ? 130 : 180 }} ta="right">
                      Actions
                    </Table.Th>
                  </Table.Tr>
                </Table.Thead>
                <Table.Tbody>
                  {members.map((member) => (
                    <MemberRow
                      key={identityOf(member.name)}
                      type={type}
                      member={member}
                      withTtl={withTtl}
                      whyNot={whyNot}
                      onOpen={
                        task
                          ? null
                          : () => {
                              stop();
                              setOpened(member);
                            }
                      }
                      onChoose={(op) => begin({ op, member })}
                    />
                  ))}
                </Table.Tbody>
              </Table>
              {members.length === 0 && !isUnfilled && (
                <Text size="sm" c="dimmed">
                  {choice.contains && !choice.from && trail.length === 0
                    ? 'No member holds that text. Case counts, and compressed values are searched as stored.'
                    : 'No members on this page.'}
                </Text>
              )}
              {((cursor !== null && !isUnfilled) || trail.length > 0) && (
                <Group gap="xs" justify="flex-end">
                  <Text size="xs" c="dimmed">
                    Page {trail.length + 1}
                  </Text>
                  <Button {...SMALL} disabled={busy || trail.length === 0} onClick={() => setTrail(trail.slice(0, -1))}>
                    Previous
                  </Button>
                  <Button
                    {...SMALL}
                    disabled={busy || cursor === null}
                    onClick={() =>
                      cursor !== null && setTrail([...trail, { cursor, scanned: scannedBefore + scanned }])
                    }
                  >
                    Next
                  </Button>
                </Group>
              )}
            </>
          );
        }}
      </Loaded>
    </Stack>
  );
}
