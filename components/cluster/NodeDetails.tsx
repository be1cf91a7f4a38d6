import { Table } from '@mantine/core';
import { Facts } from '@/components/ui/Facts';
import { Failure } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { useCluster } from '@/lib/client/use-clusters';
import { useNodeDetails } from '@/lib/client/use-node-details';
import type { Node } from '@/lib/model/cluster';
import type { Backend, Fact } from '@/lib/model/details';
import { formatBytes, formatCount, formatDuration, formatMillis, formatPercent, formatRate } from '@/lib/model/units';
import { HealthMark } from './Health';

const formats = {
  count: formatCount,
  bytes: formatBytes,
  ratio: formatPercent,
  seconds: formatDuration,
  ms: formatMillis,
  perSec: formatRate,
};
const shown = (fact: Fact) => ({
  label: fact.label,
  value: 'text' in fact ? fact.text : formats[fact.unit](fact.figure),
});

const marks = {
  up: <HealthMark health="healthy" label="Up" />,
  idle: <HealthMark health="pending" label="Idle" />,
  suspect: <HealthMark health="warning" label="Suspect" />,
  down: <HealthMark health="down" />,
};

function Backends({ backends }: { backends: Backend[] }) {
  const rows = backends.map(({ address, state, latencyMs, pendingRequests, note }) => [
    address,
    marks[state],
    formatMillis(latencyMs),
    formatCount(pendingRequests),
    note,
  ]);
  return (
    <Section title="Backends" hint="As the proxy sees them. Add them as a cluster to see their memory and keys.">
      <Table.ScrollContainer minWidth={560} type="native">
        <Table
          fz="sm"
          borderColor="var(--line)"
          data={{ head: ['Server', 'State', 'Latency', 'Pending requests', 'Note'], body: rows }}
        />
      </Table.ScrollContainer>
    </Section>
  );
}

/** What only some nodes have, so a plain server shows nothing here. */
export function NodeDetails({ node }: { node: Node }) {
  const answering = node.status === 'up' && node.capabilities.stats.available;
  const { data, error } = useNodeDetails(useCluster().id, node.id, answering);
  if (!answering) return null;
  if (error) {
    return (
      <Section title="Details">
        <Failure error={error} />
      </Section>
    );
  }
  return (
    <>
      {data?.panels.map(({ title, facts }) => (
        <Section key={title} title={title}>
          <Facts facts={facts.map(shown)} />
        </Section>
      ))}
      {data && data.backends.length > 0 && <Backends backends={data.backends} />}
    </>
  );
}
