import { notifications } from '@mantine/notifications';
import { useCluster } from '@/lib/client/use-clusters';
import { useReadAgain, useWriteKey } from '@/lib/client/use-key-write';
import type { KeyDetail } from '@/lib/model/key-detail';
import type { KeyWrite } from '@/lib/model/key-write';

export interface KeyFormProps {
  detail: KeyDetail;
  db: number | undefined;
  onClose: () => void;
}

/** Sends a form's change to the node that the key was read from. `form` is what `ChangeForm` needs to show its fate. */
export function useKeyChange({ detail, db, onClose }: KeyFormProps) {
  const cluster = useCluster();
  const request = useWriteKey(cluster.id, { id: detail.id, node: detail.node, db });
  const send = (write: KeyWrite, done: string) =>
    request.mutate(write, {
      onSuccess: () => {
        notifications.show({ message: done });
        onClose();
      },
    });
  return { send, form: { request, onCancel: onClose, onReadAgain: useReadAgain(cluster.id) } };
}
