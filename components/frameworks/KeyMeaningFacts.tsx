import { Code, Group, Stack, Text } from '@mantine/core';
import { type Fact, Facts } from '@/components/ui/Facts';
import { Notice } from '@/components/ui/Notice';
import { formatMoment } from '@/components/ui/time';
import { frameworkTitles, type KeyMeaning } from '@/lib/model/key-layout';
import { NEVER_EXPIRES } from '@/lib/model/keys';

function expiryFact(expiresAt: number): Fact {
  if (expiresAt === NEVER_EXPIRES) return { label: 'Item expires', value: 'Never' };
  return { label: expiresAt < Date.now() ? 'Item expired' : 'Item expires', value: formatMoment(expiresAt) };
}

/** What a key means to its framework. */
export function KeyMeaningFacts({ meaning }: { meaning: KeyMeaning | null }) {
  if (!meaning) return null;
  const { framework, facts, expiresAt, tags, notes, problem } = meaning;
  const named = facts.map(({ label, value }) => ({
    label,
    value: (
      <Text span inherit ff="monospace" style={{ overflowWrap: 'anywhere', whiteSpace: 'normal' }}>
        {value}
      </Text>
    ),
  }));
  const expiry = expiresAt === null ? [] : [expiryFact(expiresAt)];
  return (
    <Stack gap="xs" role="group" aria-label="Meaning">
      <Facts facts={[{ label: 'Key layout', value: frameworkTitles[framework] }, ...named, ...expiry]} />
      {tags.length > 0 && (
        <Group gap={4} mah={96} style={{ overflow: 'auto' }}>
          <Text size="xs" c="dimmed" mr={4}>
            Tags
          </Text>
          {[...new Set(tags)].map((tag) => (
            <Code key={tag}>{tag}</Code>
          ))}
        </Group>
      )}
      {notes.length > 0 && (
        <Text size="xs" c="dimmed">
          {notes.join(' ')}
        </Text>
      )}
      {problem && <Notice tone="warning">{problem}</Notice>}
    </Stack>
  );
}
