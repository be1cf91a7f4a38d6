'use client';

import { Stack, Title } from '@mantine/core';
import { ChannelList } from '@/components/channels/ChannelList';
import { Permitted } from '@/components/login/Permitted';
import { RuleList } from '@/components/rules/RuleList';
import { ClusterList } from './ClusterList';

export function SettingsPage() {
  return (
    <Stack maw={960}>
      <Title order={1}>Settings</Title>
      <Permitted needs="admin" everyCluster doing="Seeing the settings">
        <ClusterList />
        <RuleList />
        <ChannelList />
      </Permitted>
    </Stack>
  );
}
