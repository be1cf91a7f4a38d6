import { useState } from 'react';
import { SecretInput } from '@/components/settings/SecretInput';

type Pairs = Record<string, string>;

interface PairsInputProps {
  label: string;
  initial?: Pairs;
  /** Secret pairs are stored, and were not sent back. */
  stored?: boolean;
  onChange: (pairs: Pairs | undefined) => void;
}

const textOf = (pairs: Pairs) =>
  Object.entries(pairs)
    .map(([name, value]) => `${name}: ${value}`)
    .join('\n');

function pairsOf(text: string): Pairs {
  const lines = text.split('\n').filter((line) => line.trim());
  return Object.fromEntries(
    lines.map((line) => {
      const [name = '', ...value] = line.split(':');
      return [name.trim(), value.join(':').trim()];
    }),
  );
}

export function PairsInput({ label, initial, stored = false, onChange }: PairsInputProps) {
  const [text, setText] = useState(initial && textOf(initial));
  const change = (next: string | undefined) => {
    setText(next);
    onChange(next === undefined ? undefined : pairsOf(next));
  };
  return (
    <SecretInput
      multiline
      label={`${label} (optional; name: value, one a line)`}
      value={text}
      stored={stored}
      onChange={change}
    />
  );
}
