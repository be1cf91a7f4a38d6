import { NumberInput, Text } from '@mantine/core';
import { useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import { type NodePlace, useTools } from '@/lib/client/use-tools';
import type { Figure } from '@/lib/model/metrics';
import { MAX_LIMIT_MB, MB } from '@/lib/model/tools';
import { formatBytes } from '@/lib/model/units';
import { ChangeForm, type FormProps } from './ChangeForm';
import { ToolButton } from './ToolButton';

interface Memory {
  usedBytes: Figure;
  limitBytes: Figure;
  suggestedMb?: number;
}

export function MemoryLimit({ at, primary, ...memory }: Memory & { at: NodePlace; primary?: boolean }) {
  return (
    <ToolButton at={at} tool="memoryLimit" label="Change the limit" title="Change the memory limit" primary={primary}>
      {(form) => <Form {...form} {...memory} />}
    </ToolButton>
  );
}

function Form({ usedBytes, limitBytes, suggestedMb, ...form }: FormProps & Memory) {
  const limit = useTools(form.at).data?.limit;
  const [megabytes, setMegabytes] = useState<string | number>(
    suggestedMb ?? (limitBytes === null ? '' : Math.ceil(limitBytes / MB)),
  );
  const least = limit?.minMegabytes ?? 1;
  const valid = typeof megabytes === 'number' && megabytes >= least && megabytes <= MAX_LIMIT_MB;
  const belowUsed = valid && usedBytes !== null && megabytes * MB < usedBytes;
  return (
    <ChangeForm {...form} route="memory-limit" action="Change the limit" body={valid ? { megabytes, belowUsed } : null}>
      <NumberInput
        label="New limit in MB"
        description={`${formatBytes(usedBytes)} in use, ${limitBytes === null ? 'with no limit' : `of ${formatBytes(limitBytes)}`}`}
        error={!valid && megabytes !== '' && `From ${least} MB to ${formatBytes(MAX_LIMIT_MB * MB)}`}
        allowDecimal={false}
        allowNegative={false}
        value={megabytes}
        onChange={setMegabytes}
      />
      {belowUsed && (
        <Notice tone="warning">
          That is below the {formatBytes(usedBytes)} in use. {limit?.belowUsed}
        </Notice>
      )}
      <Text size="sm">
        The server does not check that its host has this much memory. The change does not outlive a restart.{' '}
        {limit?.toKeep}
      </Text>
    </ChangeForm>
  );
}
