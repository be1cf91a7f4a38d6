import { Modal, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Confirmation } from './Confirmation';

interface DialogProps {
  /** What kind of setting it is: "cluster", "rule". */
  noun: string;
  onClose: () => void;
  children: ReactNode;
}

/** Holds the form for the setting `id`, or for a new one. A click beside it does not throw away what was typed. */
export function EditingDialog({ noun, id, onClose, children }: DialogProps & { id: string | undefined }) {
  return (
    <Modal opened onClose={onClose} closeOnClickOutside={false} title={id ? `Edit ${id}` : `Add a ${noun}`} size="lg">
      {children}
    </Modal>
  );
}

interface RemovalProps extends DialogProps {
  id: string;
  verb?: string;
  request: { isPending: boolean; error: Error | null; reset(): void };
  onConfirm: (callbacks: { onSuccess(): void }) => void;
}

/** `children` say what follows from it. */
export function RemovalDialog({ noun, id, verb = 'Remove', request, onConfirm, onClose, children }: RemovalProps) {
  const close = () => {
    onClose();
    request.reset();
  };
  return (
    <Modal opened onClose={close} title={`${verb} ${id}?`}>
      <Confirmation
        action={`${verb} the ${noun}`}
        request={request}
        onConfirm={() => onConfirm({ onSuccess: close })}
        onCancel={close}
      >
        <Text size="sm">{children}</Text>
      </Confirmation>
    </Modal>
  );
}
