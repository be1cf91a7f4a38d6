import { Group, Text, Title } from '@mantine/core';
import { type ReactNode, useId } from 'react';
import { ErrorBoundary } from './ErrorBoundary';
import classes from './ui.module.css';

interface SectionProps {
  title: string;
  /** One line on what the section shows. */
  hint?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** A titled card. A failure inside it leaves the rest of the page standing. */
export function Section({ title, hint, actions, children }: SectionProps) {
  const id = useId();
  return (
    <section className={classes.section} aria-labelledby={id}>
      <div className={classes.header}>
        <div className={classes.heading}>
          <Title order={2} id={id}>
            {title}
          </Title>
          {hint && (
            <Text component="div" size="xs" c="dimmed">
              {hint}
            </Text>
          )}
        </div>
        {actions && <Group gap="xs">{actions}</Group>}
      </div>
      <ErrorBoundary>{children}</ErrorBoundary>
    </section>
  );
}
