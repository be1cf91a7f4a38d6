import { Text } from '@mantine/core';
import { Notice } from '@/components/ui/Notice';
import type { NotCacheWarning } from '@/lib/model/not-cache';

export function NotCacheNotice({ headline, details }: NotCacheWarning) {
  if (headline) {
    return (
      <Notice tone="critical">
        <strong>{headline}</strong> {details.join(' ')}
      </Notice>
    );
  }
  return (
    details.length > 0 && (
      <Text size="xs" c="dimmed">
        {details.join(' ')}
      </Text>
    )
  );
}
