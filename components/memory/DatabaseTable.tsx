import { Anchor } from '@mantine/core';
import Link from 'next/link';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import { links } from '@/lib/client/links';
import { useCluster } from '@/lib/client/use-clusters';
import type { Database } from '@/lib/model/memory';
import { ratio } from '@/lib/model/metrics';
import { formatCount, formatDuration, formatPercent } from '@/lib/model/units';

export function DatabaseTable({ databases, node }: { databases: Database[]; node: string }) {
  const { id, nodes } = useCluster();
  // Scans leave replicas out, so a replica's link leads to the whole cluster.
  const filter = nodes.length > 1 ? nodes.find((each) => each.id === node && each.role === 'primary')?.id : undefined;
  const columns: Column<Database>[] = [
    {
      id: 'db',
      header: 'Database',
      cell: ({ db }) => (
        <Anchor component={Link} href={links.keys(id, { db, node: filter })} inherit>
          Database {db}
        </Anchor>
      ),
    },
    { id: 'keys', header: 'Keys', numeric: true, cell: ({ keys }) => formatCount(keys) },
    { id: 'expiring', header: 'With a TTL', numeric: true, cell: ({ expiring }) => formatCount(expiring) },
    {
      id: 'share',
      header: 'Share with a TTL',
      numeric: true,
      secondary: true,
      cell: ({ expiring, keys }) => formatPercent(ratio(expiring, keys)),
    },
    {
      id: 'ttl',
      header: 'Average TTL',
      numeric: true,
      secondary: true,
      cell: ({ averageTtlSec }) => formatDuration(averageTtlSec),
    },
  ];
  return (
    <VirtualTable
      label="Databases"
      columns={columns}
      count={databases.length}
      rowAt={(index) => databases[index]}
      maxHeight={550}
    />
  );
}
