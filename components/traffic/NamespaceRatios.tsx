import { PartsBar } from '@/components/ui/PartsBar';
import { Section } from '@/components/ui/Section';
import type { Column } from '@/components/ui/VirtualTable';
import type { Capture, NamespaceTraffic } from '@/lib/model/capture';
import { ratio } from '@/lib/model/metrics';
import { formatBytes, formatCount, formatPercent } from '@/lib/model/units';
import { figureColumn, namespaceColumn, Rows } from './columns';

const hitColumns: Column<NamespaceTraffic>[] = [
  {
    id: 'bar',
    header: 'Share of reads that hit',
    width: 180,
    secondary: true,
    cell: ({ hits, reads }) =>
      reads > 0 && (
        <PartsBar height={6} whole={reads} parts={[{ label: 'Hits', amount: hits ?? 0, fill: 'var(--series-1)' }]} />
      ),
  },
  figureColumn('Hit ratio', ({ hits, reads }) => formatPercent(ratio(hits, reads))),
  figureColumn('Misses', ({ misses }) => formatCount(misses), true),
];

export function NamespaceRatios({ result: { namespaces, tellsHits } }: { result: Capture }) {
  const columns: Column<NamespaceTraffic>[] = [
    namespaceColumn,
    ...(tellsHits ? hitColumns : []),
    figureColumn('Reads', ({ reads }) => formatCount(reads)),
    figureColumn('Writes', ({ writes }) => formatCount(writes), tellsHits),
    figureColumn('Bytes', ({ bytes }) => formatBytes(bytes), true),
  ];
  return (
    <Section title="By namespace" hint="Keys grouped by prefix; Drupal's by site and bin.">
      <Rows label="Namespaces" columns={columns} rows={namespaces} none="No operations were seen." />
    </Section>
  );
}
