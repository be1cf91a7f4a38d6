import { Badge, Group, Table, Text } from '@mantine/core';
import { Plus, Server } from 'lucide-react';
import { useState } from 'react';
import { Empty } from '@/components/ui/Empty';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Loaded } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import { EditingDialog, RemovalDialog } from '@/components/ui/SettingDialogs';
import { useClusterEntries, useRemoveCluster } from '@/lib/client/use-cluster-settings';
import { useWhyNotAdminister } from '@/lib/client/use-session';
import type { ClusterEntry } from '@/lib/model/cluster-draft';
import { ClusterForm } from './ClusterForm';

const describeAccess = ({ engine, sentinel, tls, secrets, readOnly, origin }: ClusterEntry) =>
  [
    engine,
    sentinel && `Sentinel ${sentinel.master}`,
    tls && 'TLS',
    secrets.includes('password') && 'password',
    readOnly && 'read-only',
    origin === 'shadowed' && 'not watched: the settings have a cluster of this name',
  ]
    .filter(Boolean)
    .join(' · ');

export function ClusterList() {
  const [editing, setEditing] = useState<ClusterEntry | 'new' | null>(null);
  const [removing, setRemoving] = useState<string | null>(null);
  const remove = useRemoveCluster();
  const whyNot = useWhyNotAdminister();
  const entry = editing === 'new' ? undefined : (editing ?? undefined);
  const row = (cluster: ClusterEntry) => (
    <Table.Tr key={`${cluster.origin}/${cluster.id}`}>
      <Table.Td style={{ overflowWrap: 'anywhere' }} pl={0}>
        <Text size="sm" fw={600}>
          {cluster.id}{' '}
          <Text span size="xs" c="dimmed">
            {describeAccess(cluster)}
          </Text>
        </Text>
        <Text size="xs" ff="monospace" lineClamp={2}>
          {cluster.address}
        </Text>
      </Table.Td>
      <Table.Td w={160} ta="right" pr={0}>
        {cluster.origin === 'fixed' ? (
          <Badge variant="default">Fixed</Badge>
        ) : (
          <Group gap={6} justify="flex-end" wrap="nowrap">
            <GuardedButton size="xs" variant="default" whyNot={whyNot} onClick={() => setEditing(cluster)}>
              Edit
            </GuardedButton>
            <GuardedButton size="xs" variant="default" whyNot={whyNot} onClick={() => setRemoving(cluster.id)}>
              Remove
            </GuardedButton>
          </Group>
        )}
      </Table.Td>
    </Table.Tr>
  );
  return (
    <Section
      title="Clusters"
      hint="Fixed clusters come from the settings file or the command line, and are changed there."
      actions={
        <GuardedButton size="xs" leftSection={<Plus size={14} />} whyNot={whyNot} onClick={() => setEditing('new')}>
          Add a cluster
        </GuardedButton>
      }
    >
      <Loaded query={useClusterEntries()} height={160}>
        {({ clusters, problem }) => (
          <>
            {problem && <Notice tone="critical">{problem}</Notice>}
            {clusters.length === 0 && <Empty icon={Server} title="No clusters yet" />}
            <Table borderColor="var(--line)" layout="fixed">
              <Table.Tbody>{clusters.map(row)}</Table.Tbody>
            </Table>
          </>
        )}
      </Loaded>
      {editing && (
        <EditingDialog noun="cluster" id={entry?.id} onClose={() => setEditing(null)}>
          <ClusterForm entry={entry} onSaved={() => setEditing(null)} />
        </EditingDialog>
      )}
      {removing && (
        <RemovalDialog
          noun="cluster"
          id={removing}
          request={remove}
          onConfirm={(callbacks) => remove.mutate(removing, callbacks)}
          onClose={() => setRemoving(null)}
        >
          Cachescope stops watching it and forgets its address and password. Its servers and keys are untouched.
        </RemovalDialog>
      )}
    </Section>
  );
}
