'use client';

import { Stack, Text, Title } from '@mantine/core';
import { CircleCheck, History } from 'lucide-react';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { useAlerts } from '@/lib/client/use-alerts';
import { AlertList } from './AlertList';
import { worstFirst } from './severity';

export function AlertsPage() {
  return (
    <Stack>
      <div>
        <Title order={1}>Alerts</Title>
        <Text size="sm" c="dimmed">
          Rules are checked on the server at every poll, whether or not a browser is open.
        </Text>
      </div>
      <Loaded query={useAlerts()} height={320}>
        {(alerts) => {
          const firing = worstFirst(alerts.filter(({ state }) => state === 'firing'));
          const resolved = alerts.filter(({ state }) => state === 'resolved');
          return (
            <>
              <Section title="Firing">
                {firing.length ? <AlertList alerts={firing} /> : <Empty icon={CircleCheck} title="Nothing is firing" />}
              </Section>
              <Section title="Resolved">
                {resolved.length ? <AlertList alerts={resolved} /> : <Empty icon={History} title="No past alerts" />}
              </Section>
            </>
          );
        }}
      </Loaded>
    </Stack>
  );
}
