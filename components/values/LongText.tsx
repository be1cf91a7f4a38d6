import { Button, Text } from '@mantine/core';
import { useState } from 'react';
import classes from './values.module.css';

/** Laying out a megabyte of text holds the page up, so each request shows a few times more. */
const FIRST_CHARACTERS = 32 * 1024;

/** `columns` keeps lines whole, for a hex dump. */
export function LongText({ text, columns }: { text: string; columns?: boolean }) {
  const [shown, setShown] = useState(FIRST_CHARACTERS);
  if (text === '') {
    return (
      <Text size="sm" c="dimmed">
        The value is empty.
      </Text>
    );
  }
  return (
    <>
      <pre className={classes.text} data-columns={columns || undefined}>
        {text.slice(0, shown)}
      </pre>
      {text.length > shown && (
        <Button size="xs" variant="default" onClick={() => setShown(4 * shown)}>
          Show more
        </Button>
      )}
    </>
  );
}
