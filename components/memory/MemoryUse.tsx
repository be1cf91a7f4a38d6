import { Stack } from '@mantine/core';
import { Empty } from '@/components/ui/Empty';
import { type Fact, Facts } from '@/components/ui/Facts';
import { Loaded } from '@/components/ui/Loaded';
import { PartsBar } from '@/components/ui/PartsBar';
import { Section } from '@/components/ui/Section';
import { seriesColors } from '@/components/ui/theme';
import { useCluster } from '@/lib/client/use-clusters';
import { useMemory } from '@/lib/client/use-memory';
import type { MemoryBreakdown } from '@/lib/model/memory';
import { ratio } from '@/lib/model/metrics';
import { formatBytes, formatPercent, formatShort, UNKNOWN } from '@/lib/model/units';
import { DatabaseTable } from './DatabaseTable';
import { describePolicy } from './eviction-policy';

function factsOf({
  usedBytes,
  limitBytes,
  peakBytes,
  residentBytes,
  fragmentationRatio,
  policy,
}: MemoryBreakdown): Fact[] {
  const limited = limitBytes !== null;
  return [
    {
      label: 'Used',
      value: formatBytes(usedBytes),
      note: limited && `${formatPercent(ratio(usedBytes, limitBytes))} of the limit`,
    },
    { label: 'Limit', value: limited ? formatBytes(limitBytes) : 'No limit' },
    { label: 'Peak', value: formatBytes(peakBytes) },
    {
      label: 'Resident',
      value: formatBytes(residentBytes),
      note: fragmentationRatio !== null && `Fragmentation ratio ${formatShort(fragmentationRatio)}`,
    },
    {
      label: 'Eviction policy',
      value: policy ?? UNKNOWN,
      note: limited ? policy && describePolicy(policy) : 'Not applied without a limit',
    },
  ];
}

/** The memory of a node that has no slabs. */
export function MemoryUse({ node }: { node: string }) {
  const cluster = useCluster();
  return (
    <Loaded query={useMemory(cluster.id, node)} height={420}>
      {(memory) => (
        <Stack gap="md">
          <Section title="Memory">
            <Facts large facts={factsOf(memory)} />
          </Section>
          <Breakdown memory={memory} />
          <Section title="Databases">
            {memory.databases.length === 0 ? (
              <Empty title="No database holds a key" />
            ) : (
              <DatabaseTable databases={memory.databases} node={node} />
            )}
          </Section>
        </Stack>
      )}
    </Loaded>
  );
}

function Breakdown({ memory }: { memory: MemoryBreakdown }) {
  const parts = memory.parts.map(({ name, bytes }, at) => ({
    label: name,
    amount: bytes,
    fill: seriesColors[at] ?? 'var(--line)',
  }));
  if (parts.length === 0) return null;
  return (
    <Section title="Where the memory is" hint={`The parts of the ${formatBytes(memory.usedBytes)} in use.`}>
      <Stack gap="sm">
        <PartsBar parts={parts} height={20} />
        <Facts
          large
          facts={parts.map((part) => ({
            ...part,
            value: formatBytes(part.amount),
            note: formatPercent(ratio(part.amount, memory.usedBytes)),
          }))}
        />
      </Stack>
    </Section>
  );
}
