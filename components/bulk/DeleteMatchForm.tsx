import { Button, Code, Group, NumberInput, Text } from '@mantine/core';
import { useState } from 'react';
import { MarkerWarnings } from '@/components/frameworks/MarkerWarnings';
import { formatKeyName } from '@/components/keys/keys-view';
import { useSample } from '@/components/keyspace/use-sample';
import { Confirmation } from '@/components/ui/Confirmation';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useDryRun } from '@/lib/client/use-dry-run';
import type { useDeletion } from '@/lib/client/use-removal';
import { useWhyNotChange } from '@/lib/client/use-session';
import { useUrlState } from '@/lib/client/use-url-state';
import { type DeletionMatch, DeletionResult, MAX_KEYS_PER_SEC, partsOfMatch } from '@/lib/model/deletion';
import { deletionWarningOf } from '@/lib/model/not-cache';
import { countOf, formatBytes, formatDuration } from '@/lib/model/units';
import { DryRun } from './DryRun';
import { staysWithin } from './match-scope';
import { NotCacheNotice } from './NotCacheNotice';
import { Sample } from './Sample';

const relations: Record<string, string> = {
  prefix: 'starting with',
  contains: 'containing',
  glob: 'matching',
  namespace: 'in the namespace',
  drupalSite: 'of the Drupal site',
};

interface DeleteMatchFormProps {
  match: DeletionMatch;
  db: number | undefined;
  start: ReturnType<typeof useDeletion>['start'];
  onCancel: () => void;
}

export function DeleteMatchForm({ match, db, start, onCancel }: DeleteMatchFormProps) {
  const cluster = useCluster();
  const whyNot = useWhyNotChange(cluster);
  const preview = useDryRun(`/clusters/${cluster.id}/deletions`, { body: { match, db, dryRun: true } });
  const only = useUrlState()[0].get('only');
  const sampled = useSample() !== null;
  const [rate, setRate] = useState<number | string>('');
  const keysPerSec = rate === '' ? undefined : Number(rate);
  const { kind, pattern, ignoreCase } = partsOfMatch(match);
  const which = (
    <>
      {relations[kind]}{' '}
      <Code style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>{pattern || '(no prefix)'}</Code>
      {ignoreCase && ' (ignoring case)'}
    </>
  );
  const where = (
    <>
      {db !== undefined && `database ${db} of `}
      <strong>{cluster.id}</strong>
    </>
  );
  return (
    <DryRun run={preview} doing="Counting the matches">
      {(result) => {
        const { matched, bytes, sample, markers, notCache } = DeletionResult.parse(result);
        if (matched === 0) {
          return (
            <>
              <Text size="sm">
                Found no key {which} in {where}.
              </Text>
              <Group justify="flex-end">
                <Button variant="default" onClick={onCancel} autoFocus>
                  Done
                </Button>
              </Group>
            </>
          );
        }
        return (
          <Confirmation
            phrase={cluster.id}
            action={`Delete ${countOf(matched, 'key')}`}
            disabled={whyNot !== null}
            request={start}
            onConfirm={(confirm) => start.mutate({ match, db, keysPerSec, confirm })}
            onCancel={onCancel}
          >
            <Text size="sm">
              <strong>{countOf(matched, 'key')}</strong>
              {bytes !== null && ` (${formatBytes(bytes)})`} {which} will be deleted from {where}, as will any match
              written since this count. This cannot be undone.
            </Text>
            <NotCacheNotice {...deletionWarningOf(notCache)} />
            {sampled && (
              <Notice tone="warning">
                <strong>This acts on the whole cache,</strong> not only on the sample in the page behind.
              </Notice>
            )}
            {only && !staysWithin(match, only) && (
              <Notice tone="warning">
                <strong>This reaches beyond the scan.</strong> The page behind shows only keys that start with{' '}
                <Code>{only}</Code>. The count above, and the deletion, cover every key that matches.
              </Notice>
            )}
            <Sample label="Keys to delete" lines={sample.map(formatKeyName)} total={matched} />
            {markers && <MarkerWarnings markers={markers.sample} total={markers.count} />}
            <NumberInput
              label="Rate limit, in keys a second"
              description={
                keysPerSec
                  ? `Takes about ${formatDuration(Math.ceil(matched / keysPerSec))}.`
                  : 'Spreads out the misses that follow.'
              }
              placeholder="No limit"
              value={rate}
              onChange={setRate}
              min={1}
              max={MAX_KEYS_PER_SEC}
              allowDecimal={false}
              allowNegative={false}
              thousandSeparator=","
              hideControls
            />
            {whyNot && <Notice>{whyNot}</Notice>}
          </Confirmation>
        );
      }}
    </DryRun>
  );
}
