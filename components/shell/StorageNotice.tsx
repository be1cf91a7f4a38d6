import { Box } from '@mantine/core';
import { Notice } from '@/components/ui/Notice';
import { useLive } from '@/lib/client/live';

export function StorageNotice() {
  const problem = useLive((live) => live.sample?.storageProblem);
  if (!problem) return null;
  return (
    <Box mb="sm">
      <Notice tone="warning">{problem}</Notice>
    </Box>
  );
}
