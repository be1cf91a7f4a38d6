import { Code, Modal, Text } from '@mantine/core';
import { ChangeForm } from '@/components/tools/ChangeForm';
import { Notice } from '@/components/ui/Notice';
import type { NodePlace } from '@/lib/client/use-tools';
import type { Connection } from '@/lib/model/connections';

interface DisconnectDialogProps {
  at: NodePlace;
  client: Connection;
  onClose: () => void;
}

export function DisconnectDialog({ at, client: { id, address, name, state }, onClose }: DisconnectDialogProps) {
  return (
    <Modal opened onClose={onClose} title="Disconnect a client">
      <ChangeForm at={at} onClose={onClose} route="disconnections" action="Disconnect" body={{ id, address }}>
        <Text size="sm">
          This closes the connection of <Code>{address}</Code>
          {name && ` (${name})`}. It loses its subscriptions, any open transaction and the replies it has not read. Most
          clients connect again at once.
        </Text>
        {(state === 'replica' || state === 'primary') && (
          <Notice tone="warning">This is a replication link. Cutting it can force a full copy of the data.</Notice>
        )}
      </ChangeForm>
    </Modal>
  );
}
