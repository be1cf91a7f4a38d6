import { Button, Group, Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import { ApiError } from '@/lib/client/api';
import { useUnsaved } from '@/lib/client/unsaved';
import classes from './values.module.css';

interface ChangeFormProps {
  label: string;
  /** The button's label: the verb and its object. */
  action: string;
  ready?: boolean;
  request: { isPending: boolean; error: Error | null; reset: () => void };
  onSubmit: () => void;
  onCancel: () => void;
  /** Offered after a conflict. */
  onReadAgain?: () => void;
  otherAction?: ReactNode;
  children: ReactNode;
}

/** One change to a key. When it fails, what the reader typed stays, and leaving it unsaved asks first. */
export function ChangeForm({
  label,
  action,
  ready = true,
  request,
  onSubmit,
  onCancel,
  onReadAgain,
  otherAction,
  children,
}: ChangeFormProps) {
  const { error, isPending } = request;
  const [isTyped, setTyped] = useState(false);
  useUnsaved(isTyped);
  const readAgain = onReadAgain && error instanceof ApiError && error.code === 'conflict' && (
    <Button
      size="compact-xs"
      variant="default"
      onClick={() => {
        request.reset();
        onReadAgain();
      }}
    >
      Read again
    </Button>
  );
  return (
    <form
      aria-label={label}
      className={classes.form}
      // Switching between ways to edit types nothing.
      onChange={({ target }) => target.matches('[type=radio]') || setTyped(true)}
      onSubmit={(event) => {
        event.preventDefault();
        if (ready && !isPending) onSubmit();
      }}
    >
      <Stack gap="sm">
        {children}
        {error && (
          <Notice tone="critical" action={readAgain}>
            {error.message} {readAgain && 'What you typed is kept.'}
          </Notice>
        )}
        <Group gap="xs">
          {otherAction}
          <Button size="xs" variant="default" ml="auto" onClick={onCancel}>
            Cancel
          </Button>
          <Button size="xs" type="submit" disabled={!ready} loading={isPending}>
            {action}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
