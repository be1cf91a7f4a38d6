import { Anchor } from '@mantine/core';
import { useMemo } from 'react';
import { PartsBar } from '@/components/ui/PartsBar';
import { Section } from '@/components/ui/Section';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Connection } from '@/lib/model/connections';
import { countOf, formatCount, formatDuration } from '@/lib/model/units';
import { type ClientHost, groupByHost } from './client-hosts';

export function HostTable({ connections }: { connections: Connection[] }) {
  const [params, update] = useUrlState();
  const chosen = params.get('host');
  const hosts = useMemo(() => groupByHost(connections), [connections]);
  const columns: Column<ClientHost>[] = [
    {
      id: 'host',
      header: 'Host',
      cell: ({ host }) => (
        <Anchor
          component="button"
          type="button"
          ff="monospace"
          size="xs"
          aria-pressed={host === chosen}
          onClick={() => update({ host: host === chosen ? null : host })}
        >
          {host}
        </Anchor>
      ),
    },
    { id: 'count', header: 'Connections', width: 110, numeric: true, cell: ({ count }) => formatCount(count) },
    {
      id: 'share',
      header: 'Share',
      secondary: true,
      cell: ({ host, count }) => (
        <PartsBar
          height={6}
          whole={connections.length}
          parts={[{ label: host, amount: count, fill: 'var(--series-1)' }]}
        />
      ),
    },
    {
      id: 'own',
      header: "Cachescope's",
      width: 120,
      numeric: true,
      secondary: true,
      cell: ({ own }) => formatCount(own),
    },
    {
      id: 'idle',
      header: 'Longest idle',
      width: 120,
      numeric: true,
      secondary: true,
      cell: (host) => formatDuration(host.longestIdleSec),
    },
  ];
  return (
    <Section title="By client host" hint={`${countOf(hosts.length, 'host')}. Choose one to see only its connections.`}>
      <VirtualTable
        label="Client hosts"
        columns={columns}
        count={hosts.length}
        rowAt={(index) => hosts[index]}
        isMarked={({ host }) => host === chosen}
        maxHeight={274}
      />
    </Section>
  );
}
