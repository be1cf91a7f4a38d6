import { Badge, Text } from '@mantine/core';
import { type DrupalKey, readableOf } from '@/lib/model/drupal-key';

/** A Drupal key without its URL encoding. */
export function ReadableName({ parts: { binPrefix, cid, hashed } }: { parts: DrupalKey }) {
  return (
    <>
      {hashed && (
        <Badge component="span" size="xs" variant="default" tt="none" mr={6}>
          hashed
        </Badge>
      )}
      <Text span inherit c="dimmed">
        {readableOf(binPrefix)}
      </Text>
      {readableOf(cid)}
    </>
  );
}
