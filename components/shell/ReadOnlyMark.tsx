import { Badge } from '@mantine/core';
import { Lock } from 'lucide-react';

export function ReadOnlyMark() {
  return (
    <Badge variant="default" tt="none" fw={500} leftSection={<Lock size={11} aria-hidden />}>
      Read-only
    </Badge>
  );
}
