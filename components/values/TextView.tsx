import { Checkbox, Text } from '@mantine/core';
import { useMemo, useState } from 'react';
import type { ShownValue } from '@/lib/model/key-detail';
import { indentJson } from './indent-json';
import { LongText } from './LongText';

export function TextView({ value: { text, layers, truncated, unwrapped } }: { value: ShownValue }) {
  const isJson = layers.at(-1) === 'json' && !truncated;
  const [indented, setIndented] = useState(false);
  // JSON is text as it is stored, so it starts that way.
  const [asked, setAsked] = useState<boolean>();
  const inner = (asked ?? !isJson) ? unwrapped : undefined;
  const shown = useMemo(() => (isJson && indented ? indentJson(text) : text), [isJson, indented, text]);
  return (
    <>
      {unwrapped && <Checkbox size="xs" label="Unwrap strings" checked={!!inner} onChange={() => setAsked(!inner)} />}
      {inner?.truncated && (
        <Text size="xs" c="dimmed">
          Unwrapped, it is too large to show in full.
        </Text>
      )}
      {isJson && !inner && (
        <Checkbox size="xs" label="Indent" checked={indented} onChange={() => setIndented(!indented)} />
      )}
      <LongText text={inner?.text ?? shown} />
    </>
  );
}
