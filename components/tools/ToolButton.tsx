import { Modal, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { useClusters } from '@/lib/client/use-clusters';
import { useWhyNotChange } from '@/lib/client/use-session';
import { type NodePlace, useTools } from '@/lib/client/use-tools';
import type { ToolName } from '@/lib/model/tools';
import type { FormProps } from './ChangeForm';

interface ToolButtonProps {
  at: NodePlace;
  tool: ToolName;
  label: string;
  /** Of the dialog, where the label changes with what the dialog does. */
  title?: string;
  primary?: boolean;
  children: (form: FormProps) => ReactNode;
}

/** Opens a tool's form, or says why it cannot. */
export function ToolButton({ at, tool, label, title = label, primary, children }: ToolButtonProps) {
  const [open, setOpen] = useState(false);
  const { data, error } = useTools(at);
  const cluster = useClusters()?.find(({ id }) => id === at.cluster);
  const forbidden = useWhyNotChange({ readOnly: cluster?.readOnly ?? false });
  const lacking = data ? (data.tools[tool].reason ?? null) : (error?.message ?? 'Asking the node what it can do.');
  const onClose = () => setOpen(false);
  return (
    <>
      <GuardedButton
        size="xs"
        variant={primary ? 'filled' : 'default'}
        whyNot={forbidden ?? lacking}
        onClick={() => setOpen(true)}
      >
        {label}…
      </GuardedButton>
      <Modal opened={open} onClose={onClose} title={title}>
        <Text size="xs" c="dimmed" mb="sm">
          Only on node {cluster?.nodes.find(({ id }) => id === at.node)?.address ?? at.node} of {at.cluster}
        </Text>
        {children({ at, onClose })}
      </Modal>
    </>
  );
}
