import { Group, Radio, Select } from '@mantine/core';
import { useState } from 'react';
import { Confirmation } from '@/components/ui/Confirmation';
import { Facts } from '@/components/ui/Facts';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useDryRun } from '@/lib/client/use-dry-run';
import type { useImport } from '@/lib/client/use-removal';
import { type ImportQuery, ImportResult } from '@/lib/model/transfer';
import { countOf, formatCount } from '@/lib/model/units';
import { DryRun } from './DryRun';
import { ImportFlaws } from './ImportFlaws';

interface ImportFormProps {
  file: File;
  db: number | undefined;
  start: ReturnType<typeof useImport>['start'];
  onCancel: () => void;
}

export function ImportForm({ file, db, start, onCancel }: ImportFormProps) {
  const cluster = useCluster();
  const [node, setNode] = useState<string>();
  const [existing, setExisting] = useState<ImportQuery['existing']>('skip');
  const preview = useDryRun(`/clusters/${cluster.id}/imports`, { query: { db, node, dryRun: true }, body: file });
  return (
    <DryRun run={preview} doing="Reading the file">
      {(found) => {
        const result = ImportResult.parse(found);
        const writes = (result.new ?? 0) + (existing === 'overwrite' ? (result.existing ?? 0) : 0);
        const { engine = cluster.engine, db: exportedDb = db } = result.source;
        return (
          <Confirmation
            phrase={cluster.id}
            action={`Import ${countOf(writes, 'key')}`}
            disabled={writes === 0}
            request={start}
            onConfirm={(confirm) => start.mutate({ file, db, node, existing, confirm })}
            onCancel={onCancel}
          >
            <Facts
              facts={[
                { label: 'New', value: formatCount(result.new) },
                { label: 'Existing', value: formatCount(result.existing) },
                { label: 'Expired', value: formatCount(result.expired) },
                { label: 'Bad lines', value: formatCount(result.bad) },
              ]}
            />
            {engine !== cluster.engine && (
              <Notice tone="warning">This file is from {engine}. Only strings carry over, without flags.</Notice>
            )}
            {db !== undefined && exportedDb !== db && (
              <Notice tone="warning">
                This file is from database {exportedDb}, and goes into database {db}.
              </Notice>
            )}
            {result.moved > 0 && (
              <Notice tone="warning">
                <strong>{countOf(result.moved, 'key')} may be stale.</strong> The export found them on a node where the
                application does not look. Importing puts them where it does, and an old copy can win over the current
                one. To avoid that, delete the misplaced keys under Placement and export again.
              </Notice>
            )}
            <ImportFlaws result={result} />
            {(result.unplaced > 0 || node) && (
              <Select
                label="Node for keys from other servers"
                description="The application finds a key only on the node where it would put it."
                placeholder="Choose a node"
                data={cluster.nodes
                  .filter(({ role }) => role === 'primary')
                  .map(({ id, address }) => ({ value: id, label: address }))}
                value={node ?? null}
                onChange={(id) => setNode(id ?? undefined)}
              />
            )}
            <Radio.Group
              label="Keys that exist"
              value={existing}
              onChange={(choice) => setExisting(choice === 'overwrite' ? choice : 'skip')}
            >
              <Group mt={4}>
                <Radio value="skip" label="Skip" />
                <Radio value="overwrite" label="Overwrite" />
              </Group>
            </Radio.Group>
          </Confirmation>
        );
      }}
    </DryRun>
  );
}
