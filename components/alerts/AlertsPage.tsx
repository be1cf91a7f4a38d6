'use client';

import { Group, Stack, Text, TextInput, Title } from '@mantine/core';
import { CircleCheck, History, Search } from 'lucide-react';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { useAlerts } from '@/lib/client/use-alerts';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Alert } from '@/lib/model/alert';
import { countOf } from '@/lib/model/units';
import { AlertList } from './AlertList';
import { NotificationSwitch } from './NotificationSwitch';
import { worstFirst } from './severity';

function matching(alerts: Alert[], filter: string): Alert[] {
  const words = filter.toLowerCase().split(/\s+/);
  return alerts.filter(({ summary, rule, severity }) => {
    const text = `${summary} ${rule} ${severity}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

export function AlertsPage() {
  const [params, update] = useUrlState();
  const filter = params.get('q') ?? '';
  return (
    <Stack>
      <Group justify="space-between" align="flex-start">
        <div>
          <Title order={1}>Alerts</Title>
          <Text size="sm" c="dimmed">
            Rules are checked on the server at every poll, whether or not a browser is open.
          </Text>
        </div>
        <NotificationSwitch />
      </Group>
      <TextInput
        aria-label="Filter alerts"
        placeholder="Filter by cluster, node, rule or severity"
        leftSection={<Search size={14} />}
        maw={380}
        defaultValue={filter}
        onChange={(event) => update({ q: event.target.value })}
      />
      <Loaded query={useAlerts()} height={320}>
        {(all) => {
          const alerts = matching(all, filter);
          const firing = worstFirst(alerts.filter(({ state }) => state === 'firing'));
          const resolved = alerts.filter(({ state }) => state === 'resolved');
          const noMatch = filter && <Empty icon={Search} title="None match the filter" />;
          return (
            <>
              <Section title="Firing" hint={firing.length > 0 && `${countOf(firing.length, 'alert')}, the worst first`}>
                {firing.length ? (
                  <AlertList alerts={firing} />
                ) : (
                  noMatch || <Empty icon={CircleCheck} title="Nothing is firing" />
                )}
              </Section>
              <Section title="Resolved" hint={resolved.length > 0 && 'The latest, each as it read while it fired'}>
                {resolved.length ? (
                  <AlertList alerts={resolved} />
                ) : (
                  noMatch || <Empty icon={History} title="No past alerts" />
                )}
              </Section>
            </>
          );
        }}
      </Loaded>
    </Stack>
  );
}
