import { Button } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { Check, Copy } from 'lucide-react';

export function CopyText({ label, text }: { label: string; text: string }) {
  const { copy, copied, error } = useClipboard();
  const Icon = copied ? Check : Copy;
  return (
    <Button
      size="compact-xs"
      variant="default"
      flex="none"
      leftSection={<Icon size={12} aria-hidden />}
      onClick={() => copy(text)}
    >
      {error ? 'The browser refused to copy' : copied ? 'Copied' : label}
    </Button>
  );
}
