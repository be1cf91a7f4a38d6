import { Button, Code, Group, Modal, Stack, Text } from '@mantine/core';
import { Confirmation } from '@/components/ui/Confirmation';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useGroupClear } from '@/lib/client/use-frameworks';
import type { GroupClear } from '@/lib/model/frameworks';

export function ClearGroupDialog({ target, onClose }: { target: GroupClear; onClose: () => void }) {
  const cluster = useCluster();
  const clear = useGroupClear(cluster.id);
  return (
    <Modal
      opened
      onClose={() => clear.isPending || onClose()}
      title={<>Clear the group {target.group}</>}
      closeButtonProps={{ 'aria-label': 'Close', disabled: clear.isPending }}
    >
      {clear.isSuccess ? (
        <Stack gap="sm">
          <Notice tone="good">The group is cleared: its counter was incremented.</Notice>
          <Group justify="flex-end">
            <Button variant="default" onClick={onClose} autoFocus>
              Done
            </Button>
          </Group>
        </Stack>
      ) : (
        <Confirmation
          phrase={cluster.id}
          action="Clear group"
          request={clear}
          onConfirm={(confirm) => clear.mutate({ ...target, confirm })}
          onCancel={onClose}
        >
          <Text size="sm">
            The number in <Code>{target.prefix + target.group}</Code> on <strong>{cluster.id}</strong> goes up by one,
            as when CakePHP clears a group. Every item of the group becomes a miss at once.
          </Text>
          <Text size="sm" c="dimmed">
            Nothing is deleted: the old items stay listed until they expire or are evicted.
          </Text>
        </Confirmation>
      )}
    </Modal>
  );
}
