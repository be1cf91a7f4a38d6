import { Button, Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Confirmation } from '@/components/ui/Confirmation';
import { Notice } from '@/components/ui/Notice';
import { type ChangeRoute, type NodePlace, useNodeChange } from '@/lib/client/use-tools';

export interface FormProps {
  at: NodePlace;
  onClose: () => void;
}

interface ChangeFormProps extends FormProps {
  route: ChangeRoute;
  action: string;
  /** null while the fields are not valid. */
  body: object | null;
  /** The fields, and what the change destroys. */
  children: ReactNode;
}

/** Asks for the cluster's id, makes the change, and then says what really happened. */
export function ChangeForm({ at, onClose, route, action, body, children }: ChangeFormProps) {
  const change = useNodeChange(at, route);
  if (change.data) {
    return (
      <Stack gap="sm">
        <Notice tone={change.data.complete ? 'good' : 'warning'}>{change.data.summary}</Notice>
        <Group justify="flex-end">
          <Button variant="default" onClick={onClose} autoFocus>
            Done
          </Button>
        </Group>
      </Stack>
    );
  }
  return (
    <Confirmation
      phrase={at.cluster}
      action={action}
      disabled={body === null}
      request={change}
      onConfirm={(confirm) => change.mutate({ ...body, confirm })}
      onCancel={onClose}
    >
      {children}
    </Confirmation>
  );
}
