import { Group, SegmentedControl, TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import { useState } from 'react';
import { Loaded } from '@/components/ui/Loaded';
import { NodeSelect } from '@/components/ui/NodeSelect';
import { Section } from '@/components/ui/Section';
import { useCluster } from '@/lib/client/use-clusters';
import { useNodeStats } from '@/lib/client/use-node-stats';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Node } from '@/lib/model/cluster';
import { StatsGroup } from '@/lib/model/stats';
import { StatList } from './StatList';

const groupLabels = { general: 'General', settings: 'Settings', items: 'Items', slabs: 'Slabs', sizes: 'Sizes' };

export function RawStats({ node }: { node: Node }) {
  const cluster = useCluster();
  const [params, update] = useUrlState();
  // The URL follows a keystroke a moment later, which would move the caret.
  const [search, setSearch] = useState(params.get('q') ?? '');
  const group = StatsGroup.safeParse(params.get('group')).data ?? 'general';
  const stats = useNodeStats(cluster.id, node.id, group);
  // The choice of groups stays while another one loads or fails.
  const [groups, setGroups] = useState<StatsGroup[]>([...new Set(['general' as const, group])]);
  if (stats.data && stats.data.groups.join() !== groups.join()) setGroups(stats.data.groups);
  return (
    <Section
      title="Raw stats"
      hint={`As ${node.address} names them.`}
      actions={<NodeSelect nodes={cluster.nodes} value={node.id} onChange={(id) => update({ node: id })} />}
    >
      <Group gap="xs" mb="sm">
        <SegmentedControl
          aria-label="Group"
          size="xs"
          value={group}
          onChange={(value) => update({ group: value === 'general' ? null : value })}
          data={groups.map((value) => ({ value, label: groupLabels[value] }))}
        />
        <TextInput
          type="search"
          aria-label="Search stats"
          placeholder="Search names, values and meanings"
          size="xs"
          flex="1 1 16rem"
          leftSection={<Search size={14} aria-hidden />}
          value={search}
          onChange={({ currentTarget: { value } }) => {
            setSearch(value);
            update({ q: value });
          }}
        />
      </Group>
      <div style={{ minHeight: 520 }}>
        <Loaded query={stats} height={520}>
          {(data) => <StatList stats={data.stats} group={group} search={search} />}
        </Loaded>
      </div>
    </Section>
  );
}
