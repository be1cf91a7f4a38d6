import { Anchor, PasswordInput, Textarea } from '@mantine/core';

interface SecretInputProps {
  label: string;
  /** undefined keeps what is stored; '' removes it. */
  value: string | undefined;
  stored: boolean;
  multiline?: boolean;
  onChange: (value: string | undefined) => void;
}

/** A secret is never sent back, so an edit starts empty and says whether one is stored. */
export function SecretInput({ label, value, stored, multiline, onChange }: SecretInputProps) {
  const keeping = stored && value === undefined;
  const field = {
    label,
    value: value ?? '',
    placeholder: keeping ? 'Stored; type to replace' : undefined,
    onChange: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value || undefined),
  };
  return (
    <div>
      {multiline ? <Textarea {...field} rows={3} /> : <PasswordInput {...field} autoComplete="new-password" />}
      {stored && !value && (
        <Anchor component="button" type="button" size="xs" onClick={() => onChange(keeping ? '' : undefined)}>
          {keeping ? 'Remove the stored one' : 'It will be removed. Keep it'}
        </Anchor>
      )}
    </div>
  );
}
