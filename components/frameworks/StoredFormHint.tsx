import { Button, Code } from '@mantine/core';
import type { KeysView } from '@/components/keys/keys-view';
import { Notice } from '@/components/ui/Notice';
import { useMatchCount } from '@/lib/client/use-scan-keys';
import { useUrlState } from '@/lib/client/use-url-state';
import { storedFormOf } from '@/lib/model/drupal-key';
import type { Job } from '@/lib/model/job';

/** A search runs on stored names, as a deletion does, so readable text needs encoding to find Drupal's keys. */
export function StoredFormHint({ scan, view: { q, mode } }: { scan: Job; view: KeysView }) {
  const [, update] = useUrlState();
  const stored = storedFormOf(q, mode.value === 'glob');
  const differs = stored !== q && mode.value !== 'namespace';
  const matches = useMatchCount(scan, differs ? { [mode.value]: stored } : null);
  if (!matches) return null;
  const search = (
    <Button size="compact-xs" variant="default" onClick={() => update({ q: stored }, 'push')}>
      Search Drupal's keys
    </Button>
  );
  return (
    <Notice action={search}>
      Drupal's keys are shown decoded. It stores this text as <Code style={{ overflowWrap: 'anywhere' }}>{stored}</Code>
    </Notice>
  );
}
