import { Button, Code, Group, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Notice } from './Notice';

interface ConfirmationProps {
  /** What the reader must type first. Without it, the button is enough. */
  phrase?: string;
  /** The button's label: the verb and its object. */
  action: string;
  disabled?: boolean;
  /** The state of the request that confirming sends. */
  request: { isPending: boolean; error: Error | null };
  onConfirm: (typed: string) => void;
  onCancel: () => void;
  /** What will be lost. */
  children: ReactNode;
}

/** The last step before something is destroyed. */
export function Confirmation({ phrase, action, disabled, request, onConfirm, onCancel, children }: ConfirmationProps) {
  const [typed, setTyped] = useState('');
  const ready = !disabled && !request.isPending && (phrase === undefined || typed === phrase);
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (ready) onConfirm(typed);
      }}
    >
      <Stack gap="sm">
        {children}
        {phrase !== undefined && (
          <TextInput
            label={
              <>
                Type <Code>{phrase}</Code> to confirm
              </>
            }
            labelProps={{ mb: 4 }}
            value={typed}
            onChange={(event) => setTyped(event.currentTarget.value)}
            autoComplete="off"
            autoCapitalize="off"
            spellCheck={false}
            data-autofocus
          />
        )}
        {request.error && <Notice tone="critical">{request.error.message}</Notice>}
        <Group justify="flex-end" gap="xs" mt={4}>
          <Button variant="default" onClick={onCancel} autoFocus={phrase === undefined}>
            Cancel
          </Button>
          <Button type="submit" color="red.9" disabled={!ready} loading={request.isPending}>
            {action}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
