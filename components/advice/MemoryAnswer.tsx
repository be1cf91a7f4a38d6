import { Anchor, Group, Stack, Text } from '@mantine/core';
import { CircleCheck, CircleHelp, Info, TriangleAlert } from 'lucide-react';
import Link from 'next/link';
import { Facts } from '@/components/ui/Facts';
import { Section } from '@/components/ui/Section';
import { links } from '@/lib/client/links';
import { useOpenClusterId } from '@/lib/client/use-open-cluster';
import type { Advice } from '@/lib/model/advice';
import { formatBytes, formatDuration, formatPercent, formatRate } from '@/lib/model/units';

const looks = {
  yes: { icon: TriangleAlert, color: 'var(--warning)' },
  maybe: { icon: Info, color: 'var(--accent)' },
  unknown: { icon: CircleHelp, color: 'var(--mantine-color-dimmed)' },
  no: { icon: CircleCheck, color: 'var(--good)' },
};

export function MemoryAnswer({ advice, offerCapture }: { advice: Advice; offerCapture: boolean }) {
  const cluster = useOpenClusterId();
  const { memory, windowSec } = advice;
  const { icon: Icon, color } = looks[memory.answer];
  const limit = memory.limitBytes === null ? 'No known limit' : `of ${formatBytes(memory.limitBytes)}`;
  const victims = { label: 'Latest victim idle for', value: formatDuration(memory.victimIdleSec), note: 'at most' };
  return (
    <Section title="Do I need more memory?" hint={windowSec !== null && `From the last ${formatDuration(windowSec)}`}>
      <Stack gap="md">
        <div>
          <Group gap="xs" wrap="nowrap">
            <Icon size={22} color={color} style={{ flex: 'none' }} aria-hidden />
            <Text size="xl" fw={600}>
              {memory.headline}
            </Text>
          </Group>
          <Text size="sm" mt={4} style={{ overflowWrap: 'anywhere' }}>
            {memory.reason}
          </Text>
        </div>
        <Facts
          large
          facts={[
            { label: 'Memory free', value: formatBytes(memory.freeBytes), note: limit },
            { label: 'Evictions', value: formatRate(memory.evictionsPerSec) },
            ...(memory.victimIdleSec === null ? [] : [victims]),
            { label: 'Hit ratio', value: formatPercent(memory.hitRatio) },
          ]}
        />
        {offerCapture && (
          <Text size="sm" c="dimmed">
            <Anchor component={Link} href={links.traffic(cluster)} inherit underline="always">
              Capture traffic
            </Anchor>{' '}
            for a second estimate of what more memory, or less, would bring.
          </Text>
        )}
      </Stack>
    </Section>
  );
}
