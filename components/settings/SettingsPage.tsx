'use client';

import { Stack, Title } from '@mantine/core';
import { ClusterList } from './ClusterList';

export function SettingsPage() {
  return (
    <Stack maw={960}>
      <Title order={1}>Settings</Title>
      <ClusterList />
    </Stack>
  );
}
