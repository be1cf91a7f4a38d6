import { Text } from '@mantine/core';
import { NamespaceLink } from '@/components/census/NamespaceLink';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import type { Census, CensusNamespace } from '@/lib/model/census';
import { ratio } from '@/lib/model/metrics';
import { formatBytes, formatCount, formatPercent, formatShort } from '@/lib/model/units';

/** What the latest census found. */
export function NamespaceTable({ census: { namespaces, exact, unaccountedBytes } }: { census: Census }) {
  const total = namespaces.reduce((sum, { bytes }) => sum + bytes, unaccountedBytes ?? 0);
  const about = exact ? '' : '≈ ';
  const columns: Column<CensusNamespace>[] = [
    { id: 'namespace', header: 'Namespace', cell: ({ namespace }) => <NamespaceLink namespace={namespace} /> },
    { id: 'bytes', header: 'Memory', numeric: true, cell: ({ bytes }) => about + formatBytes(bytes) },
    {
      id: 'share',
      header: 'Share',
      numeric: true,
      secondary: true,
      cell: ({ bytes }) => formatPercent(ratio(bytes, total)),
    },
    {
      id: 'keys',
      header: 'Keys',
      numeric: true,
      cell: ({ keys }) => (exact ? formatCount(keys) : about + formatShort(Math.round(keys))),
    },
    {
      id: 'lasting',
      header: 'Never expires',
      numeric: true,
      secondary: true,
      cell: ({ bytes, neverExpiringBytes }) => formatPercent(ratio(neverExpiringBytes, bytes)),
    },
  ];
  return (
    <>
      {namespaces.length > 0 && (
        <VirtualTable
          label="Namespaces in the latest census"
          columns={columns}
          count={namespaces.length}
          rowAt={(index) => namespaces[index]}
          maxHeight={260}
        />
      )}
      {unaccountedBytes !== null && unaccountedBytes > 0 && (
        <Text size="xs" c="dimmed">
          About {formatBytes(unaccountedBytes)} in use is unaccounted for:{' '}
          {exact
            ? "every key was read, so that is the server's own overhead."
            : "the server's own overhead, or a few huge keys that the sample missed."}
        </Text>
      )}
    </>
  );
}
