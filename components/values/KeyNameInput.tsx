import { TextInput, type TextInputProps } from '@mantine/core';
import classes from './values.module.css';

/** A name is stored exactly as typed, so the browser must not correct it. */
export function KeyNameInput({
  onChange,
  ...props
}: Omit<TextInputProps, 'onChange'> & { onChange: (name: string) => void }) {
  return (
    <TextInput
      {...props}
      autoComplete="off"
      autoCapitalize="off"
      spellCheck={false}
      classNames={{ input: classes.input }}
      onChange={(event) => onChange(event.currentTarget.value)}
    />
  );
}
