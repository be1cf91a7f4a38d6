import { Checkbox } from '@mantine/core';
import { useMemo, useState } from 'react';
import type { ShownValue } from '@/lib/model/key-detail';
import { indentJson } from './indent-json';
import { LongText } from './LongText';

export function TextView({ value: { text, layers, truncated } }: { value: ShownValue }) {
  const isJson = layers.at(-1) === 'json' && !truncated;
  const [indented, setIndented] = useState(false);
  const shown = useMemo(() => (isJson && indented ? indentJson(text) : text), [isJson, indented, text]);
  return (
    <>
      {isJson && <Checkbox size="xs" label="Indent" checked={indented} onChange={() => setIndented(!indented)} />}
      <LongText text={shown} />
    </>
  );
}
