import { Stack, Text, Title } from '@mantine/core';
import { Loaded } from '@/components/ui/Loaded';
import { useCluster } from '@/lib/client/use-clusters';
import { useConsumerGroups } from '@/lib/client/use-consumer-groups';
import type { KeyQuery } from '@/lib/model/keys';
import { countOf } from '@/lib/model/units';
import { GroupCard } from './GroupCard';

/** More than this many open groups would push the stream's entries out of sight. */
const OPEN_GROUPS = 2;

export function ConsumerGroups({ query }: { query: KeyQuery }) {
  const reply = useConsumerGroups(useCluster().id, query);
  return (
    <Stack component="section" aria-label="Consumer groups" gap="xs">
      <Title order={3}>Consumer groups</Title>
      <Loaded query={reply} height={48}>
        {({ groups, total }) => (
          <>
            {groups.map((group, at) => (
              <GroupCard key={group.id} query={query} group={group} open={at < OPEN_GROUPS && group.pending > 0} />
            ))}
            {(total === 0 || total > groups.length) && (
              <Text size="sm" c="dimmed">
                {total === 0
                  ? 'This stream has none.'
                  : `These have the most pending entries of ${countOf(total, 'group')}.`}
              </Text>
            )}
          </>
        )}
      </Loaded>
    </Stack>
  );
}
