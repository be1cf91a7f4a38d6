import { ActionIcon, Group, Text, Tooltip } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { notifications } from '@mantine/notifications';
import { RefreshCw, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Confirmation } from '@/components/ui/Confirmation';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useDeleteKey } from '@/lib/client/use-key';
import { useWhyNotChange } from '@/lib/client/use-session';
import type { KeyDetail } from '@/lib/model/key-detail';
import type { KeyQuery } from '@/lib/model/keys';
import { countOf } from '@/lib/model/units';
import classes from './values.module.css';

interface KeyActionsProps {
  detail: KeyDetail;
  /** A key that was opened on one node is deleted there; one that was looked up is deleted everywhere. */
  query: KeyQuery;
  reloading: boolean;
  onReload: () => void;
  onDeleted: () => void;
  /** The buttons that open an editor. */
  children: ReactNode;
}

export function KeyActions({ detail, query, reloading, onReload, onDeleted, children }: KeyActionsProps) {
  const cluster = useCluster();
  const whyNot = useWhyNotChange(cluster);
  const deletion = useDeleteKey(cluster.id);
  const [confirming, { open, close }] = useDisclosure();

  function report({ deleted }: { deleted: number }) {
    const title = deleted === 0 ? 'The key was already gone' : `Deleted from ${countOf(deleted, 'node')}`;
    notifications.show({ title, message: detail.name, style: { overflowWrap: 'anywhere' } });
    onDeleted();
  }

  if (!confirming) {
    return (
      <Group gap={6}>
        <Tooltip label="Read again">
          <ActionIcon size="input-xs" variant="default" aria-label="Read again" loading={reloading} onClick={onReload}>
            <RefreshCw size={14} aria-hidden />
          </ActionIcon>
        </Tooltip>
        {children}
        <GuardedButton
          size="xs"
          variant="default"
          leftSection={<Trash2 size={14} aria-hidden />}
          whyNot={whyNot}
          onClick={open}
        >
          Delete…
        </GuardedButton>
      </Group>
    );
  }
  const where =
    query.node === undefined && detail.nodes.length > 1
      ? `all ${detail.nodes.length} nodes that hold it`
      : (cluster.nodes.find(({ id }) => id === detail.node)?.address ?? detail.node);
  return (
    <div className={classes.confirmation}>
      <Confirmation
        action="Delete key"
        request={deletion}
        onConfirm={() => deletion.mutate({ id: detail.id, node: query.node, db: query.db }, { onSuccess: report })}
        onCancel={close}
      >
        <Text size="sm">Delete this key from {where}? This cannot be undone.</Text>
        {detail.meaning?.markerWarning && <Notice tone="warning">{detail.meaning.markerWarning}</Notice>}
      </Confirmation>
    </div>
  );
}
