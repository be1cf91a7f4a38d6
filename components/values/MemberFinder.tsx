import { Button, Group, NativeSelect, Progress, Stack, Text, TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import { useState } from 'react';
import type { CollectionType, MemberChoice, MemberPage } from '@/lib/model/members';
import { countOf, formatCount } from '@/lib/model/units';
import { MEMBER_SHAPES } from './member-shapes';

interface MemberFinderProps {
  type: CollectionType;
  choice: MemberChoice;
  disabled: boolean;
  onChoose: (choice: MemberChoice) => void;
}

/** Which members to list, and from which end. */
export function MemberFinder({ type, choice, disabled, onChoose }: MemberFinderProps) {
  const { searched, ordered } = MEMBER_SHAPES[type];
  const [contains, setContains] = useState(choice.contains ?? '');
  const [from, setFrom] = useState(choice.from ?? '');
  const choose = (order = choice.order) =>
    onChoose({ order, contains: contains || undefined, from: from.trim() || undefined });
  const field = { size: 'xs', disabled, autoComplete: 'off', spellCheck: false };
  const usual = type === 'stream' ? 'desc' : 'asc';
  return (
    <form
      aria-label="Find members"
      onSubmit={(event) => {
        event.preventDefault();
        choose();
      }}
    >
      <Group gap={6}>
        <TextInput
          {...field}
          type="search"
          aria-label="Search members"
          placeholder={`Text in ${searched}`}
          leftSection={<Search size={14} aria-hidden />}
          flex="1 1 10rem"
          value={contains}
          onChange={({ currentTarget: { value } }) => {
            setContains(value);
            if (value === '') onChoose({ ...choice, contains: undefined });
          }}
        />
        {ordered && (
          <>
            <TextInput
              {...field}
              aria-label={`Go to ${ordered.place}`}
              placeholder={`Go to ${ordered.place}`}
              w={140}
              value={from}
              onChange={(event) => setFrom(event.currentTarget.value)}
            />
            <NativeSelect
              size="xs"
              aria-label="Order"
              disabled={disabled}
              data={[
                { value: 'asc', label: ordered.asc },
                { value: 'desc', label: ordered.desc },
              ]}
              value={choice.order === 'auto' ? usual : choice.order}
              onChange={(event) => choose(event.currentTarget.value === 'desc' ? 'desc' : 'asc')}
            />
          </>
        )}
        <Button type="submit" size="xs" variant="default" disabled={disabled}>
          Find
        </Button>
      </Group>
    </form>
  );
}

interface SearchProgressProps {
  /** undefined until the first reply. */
  page: MemberPage | undefined;
  /** By the pages before this one. */
  scannedBefore: number;
  running: boolean;
  onStop: () => void;
  /** null while the search cannot go on. */
  onResume: (() => void) | null;
}

export function SearchProgress({ page, scannedBefore, running, onStop, onResume }: SearchProgressProps) {
  const total = page?.total ?? null;
  const scanned = Math.min(scannedBefore + (page?.scanned ?? 0), total ?? Infinity);
  const found = `${countOf(page?.members.length ?? 0, 'match', 'matches')}${scannedBefore ? ' on this page' : ''}`;
  const reach =
    page?.cursor === null ? 'Searched to the end' : `Searched ${formatCount(scanned)} of ${formatCount(total)}`;
  const action = running ? onStop : onResume;
  return (
    <Stack gap={4}>
      <Group gap="xs" justify="space-between" mih={22}>
        <Text size="xs" c="dimmed" role="status">
          {page ? `${reach}: ${found}` : 'Searching…'}
        </Text>
        {action && (
          <Button size="compact-xs" variant="default" onClick={action}>
            {running ? 'Stop' : 'Keep searching'}
          </Button>
        )}
      </Group>
      {page?.cursor !== null && (
        <Progress size="xs" aria-label="Members searched" value={total ? (100 * scanned) / total : 0} />
      )}
    </Stack>
  );
}
