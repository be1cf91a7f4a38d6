import { Button } from '@mantine/core';
import { useTimeout } from '@mantine/hooks';
import { Check, Copy } from 'lucide-react';
import { useState } from 'react';
import { copy } from './copy';

const OUTCOME_SHOWN_MS = 2000;

export function CopyText({ label, text }: { label: string; text: string }) {
  const [copied, setCopied] = useState<boolean | null>(null);
  const reset = useTimeout(() => setCopied(null), OUTCOME_SHOWN_MS);
  const onClick = async () => {
    reset.clear();
    const taken = await copy(text);
    setCopied(taken);
    if (taken) reset.start();
  };
  const Icon = copied ? Check : Copy;
  return (
    <Button
      size="compact-xs"
      variant="default"
      flex="none"
      leftSection={<Icon size={12} aria-hidden />}
      onClick={onClick}
    >
      {copied === false ? 'The browser refused to copy' : copied ? 'Copied' : label}
    </Button>
  );
}
