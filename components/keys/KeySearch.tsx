import { Checkbox, SegmentedControl, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { useUrlState } from '@/lib/client/use-url-state';
import classes from './keys.module.css';
import { type KeysView, searchModes } from './keys-view';

export function KeySearch({ q, mode, ignoreCase }: Pick<KeysView, 'q' | 'mode' | 'ignoreCase'>) {
  const [, update] = useUrlState();
  const [text, setText] = useState(q);
  const sent = useRef(q);
  const search = useDebouncedCallback((typed: string) => {
    sent.current = typed;
    update({ q: typed });
  }, 150);
  // Follow a link or the Back button, but never overwrite typing with its own echo.
  useEffect(() => {
    if (q !== sent.current) setText(q);
    sent.current = q;
  }, [q]);
  return (
    <>
      <TextInput
        type="search"
        aria-label="Search keys"
        placeholder={mode.placeholder}
        size="xs"
        flex="1 1 14rem"
        classNames={{ input: classes.pattern }}
        leftSection={<Search size={14} aria-hidden />}
        maxLength={1024}
        autoCapitalize="off"
        spellCheck={false}
        value={text}
        onChange={({ currentTarget: { value } }) => {
          setText(value);
          search(value);
        }}
      />
      <SegmentedControl
        aria-label="Search by"
        size="xs"
        data={searchModes
          .filter((each) => each.value !== 'namespace' || each === mode)
          .map(({ value, label }) => ({ value, label }))}
        value={mode.value}
        onChange={(by) => update({ by: by === 'contains' ? null : by })}
      />
      <Checkbox
        label="Ignore case"
        size="xs"
        disabled={mode.value === 'namespace'}
        checked={ignoreCase}
        onChange={({ currentTarget }) => update({ case: currentTarget.checked ? 'any' : null })}
      />
    </>
  );
}
