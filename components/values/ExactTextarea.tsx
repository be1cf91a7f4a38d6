import { Textarea, type TextareaProps } from '@mantine/core';
import { applyEdit, shownText } from './exact-text';
import classes from './values.module.css';

interface ExactTextareaProps extends Omit<TextareaProps, 'value' | 'onChange'> {
  value: string;
  onChange: (value: string) => void;
}

/** Leaves every byte that the reader did not touch as it was. */
export function ExactTextarea({ value, onChange, ...textarea }: ExactTextareaProps) {
  return (
    <Textarea
      rows={3}
      resize="vertical"
      spellCheck={false}
      autoCapitalize="off"
      autoCorrect="off"
      classNames={{ input: classes.input }}
      {...textarea}
      value={shownText(value)}
      onChange={(event) => onChange(applyEdit(value, event.currentTarget.value))}
    />
  );
}
