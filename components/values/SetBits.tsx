import { Stack, Text, Title } from '@mantine/core';
import type { KeyDetail } from '@/lib/model/key-detail';
import classes from './values.module.css';

/** A string read as a bitmap. */
export function SetBits({ bits: { set, first } }: { bits: NonNullable<KeyDetail['bits']> }) {
  if (first.length === 0) return null;
  return (
    <Stack component="section" aria-label="Set bits" gap="xs">
      <Title order={3}>As a bitmap</Title>
      <Text size="xs" c="dimmed">
        {first.length < set ? `The offsets of the first ${first.length} set bits` : 'The offsets of the set bits'}
      </Text>
      <p className={classes.text} style={{ wordBreak: 'normal' }}>
        {first.join(', ')}
      </p>
    </Stack>
  );
}
