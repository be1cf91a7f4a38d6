import { Stack } from '@mantine/core';
import { Facts } from '@/components/ui/Facts';
import { PartsBar } from '@/components/ui/PartsBar';
import { Section } from '@/components/ui/Section';
import type { ConnectionsReply } from '@/lib/model/connections';
import { type Metrics, ratio } from '@/lib/model/metrics';
import { formatCount, formatPercent, formatRate } from '@/lib/model/units';

const NEAR_LIMIT = 0.8;
const LONG_IDLE_SEC = 60;

export function ConnectionTotals({
  reply: { connections, limit },
  metrics,
}: {
  reply: ConnectionsReply;
  metrics: Metrics | null;
}) {
  const share = ratio(connections.length, limit);
  const near = share !== null && share >= NEAR_LIMIT;
  const idleTimes = connections.flatMap(({ idleSec }) => idleSec ?? []);
  const idle = idleTimes.length === 0 ? null : idleTimes.filter((seconds) => seconds >= LONG_IDLE_SEC).length;
  return (
    <Section title="Against the limit">
      <Stack gap="sm">
        <Facts
          large
          facts={[
            {
              label: 'Open',
              value: formatCount(connections.length),
              note: share !== null && `${formatPercent(share)} of the limit${near ? ': little room is left' : ''}`,
            },
            { label: 'Limit', value: formatCount(limit) },
            { label: 'Idle for a minute or more', value: formatCount(idle) },
            { label: 'New', value: formatRate(metrics?.newConnectionsPerSec ?? null) },
            { label: 'Refused', value: formatRate(metrics?.refusedConnectionsPerSec ?? null) },
          ]}
        />
        {share !== null && (
          <PartsBar
            whole={limit}
            parts={[{ label: 'Open', amount: connections.length, fill: near ? 'var(--warning)' : 'var(--series-1)' }]}
          />
        )}
      </Stack>
    </Section>
  );
}
