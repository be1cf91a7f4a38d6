import { Button, TextInput } from '@mantine/core';
import { useState } from 'react';
import { useUrlState } from '@/lib/client/use-url-state';
import classes from './keys.module.css';

/** Asks the servers for one key, so it finds what a snapshot lacks and works where listing does not. */
export function KeyLookup() {
  const [, update] = useUrlState();
  const [name, setName] = useState('');
  return (
    <form
      className={classes.lookup}
      onSubmit={(event) => {
        event.preventDefault();
        update({ name, key: null, at: null }, 'push');
      }}
    >
      <TextInput
        aria-label="Exact key name"
        placeholder="Exact key name"
        size="xs"
        w={220}
        classNames={{ input: classes.pattern }}
        autoCapitalize="off"
        spellCheck={false}
        required
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
      />
      <Button type="submit" size="xs" variant="default">
        Look up
      </Button>
    </form>
  );
}
