import { Button, Code, Group, TextInput } from '@mantine/core';
import { useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import { ScanResult } from '@/lib/model/keys';
import { formatCount } from '@/lib/model/units';
import classes from './keys.module.css';

/** Says when a scan was narrowed, and offers a narrower one when its keys did not fit in memory. */
export function ScanScope({ scan, only, large }: { scan: Job; only: string | undefined; large: boolean }) {
  const [, update] = useUrlState();
  const [prefix, setPrefix] = useState(only ?? '');
  const found = ScanResult.safeParse(scan.result).data;
  const widen = (
    <Button size="compact-xs" variant="default" onClick={() => update({ only: null }, 'push')}>
      {large ? 'Drop the prefix' : 'Scan every key'}
    </Button>
  );
  return (
    <>
      {only && (
        <Notice action={widen}>
          This {scan.kind} holds only the keys that start with <Code>{only}</Code>.
        </Notice>
      )}
      {found && found.listed < found.keys && (
        <Notice tone="warning">
          <strong>This list is partial.</strong> It holds {formatCount(found.listed)} of {formatCount(found.keys)} keys,
          all that fit in <Code>keys.memoryBudget</Code>. Deleting and exporting a match still reach every key.
          <form
            onSubmit={(event) => {
              event.preventDefault();
              update({ only: prefix }, 'push');
            }}
          >
            <Group gap={6} mt={6}>
              <TextInput
                aria-label="Prefix to scan"
                placeholder="session:"
                size="xs"
                required
                maxLength={1024}
                classNames={{ input: classes.pattern }}
                value={prefix}
                onChange={(event) => setPrefix(event.currentTarget.value)}
              />
              <Button type="submit" size="xs" variant="default">
                {large ? 'Narrow to this prefix' : 'Scan only this prefix'}
              </Button>
            </Group>
          </form>
        </Notice>
      )}
    </>
  );
}
