import { Button, Drawer, Stack } from '@mantine/core';
import { SearchX } from 'lucide-react';
import { Empty } from '@/components/ui/Empty';
import { ErrorBoundary } from '@/components/ui/ErrorBoundary';
import { Loaded } from '@/components/ui/Loaded';
import { ApiError } from '@/lib/client/api';
import { useCluster } from '@/lib/client/use-clusters';
import { rawValueUrl, useKey } from '@/lib/client/use-key';
import type { KeyQuery } from '@/lib/model/keys';
import { CopyText } from './CopyText';
import { KeyActions } from './KeyActions';
import { KeyFacts } from './KeyFacts';
import { ValueText } from './ValueText';
import classes from './values.module.css';

interface ValueDrawerProps {
  /** null while no key is open. */
  query: KeyQuery | null;
  onClose: () => void;
}

export function ValueDrawer({ query, onClose }: ValueDrawerProps) {
  return (
    <Drawer
      opened={query !== null}
      onClose={onClose}
      position="right"
      size={680}
      title={<strong>Key</strong>}
      overlayProps={{ backgroundOpacity: 0.25 }}
      closeButtonProps={{ 'aria-label': 'Close' }}
    >
      <ErrorBoundary>{query && <OpenKey key={JSON.stringify(query)} query={query} onClose={onClose} />}</ErrorBoundary>
    </Drawer>
  );
}

function OpenKey({ query, onClose }: { query: KeyQuery; onClose: () => void }) {
  const cluster = useCluster();
  const reading = useKey(cluster.id, query);
  const reload = () => void reading.refetch();
  if (reading.error instanceof ApiError && reading.error.status === 404) {
    return (
      <Empty
        icon={SearchX}
        title="Key not found"
        action={
          <Button size="xs" variant="default" onClick={reload}>
            Look again
          </Button>
        }
      >
        {reading.error.message}
      </Empty>
    );
  }
  return (
    <Loaded query={reading} height={320}>
      {(detail) => (
        <Stack gap="md">
          <div className={classes.heading}>
            <h3>{detail.name}</h3>
            <CopyText label="Copy name" text={detail.name} />
          </div>
          <KeyFacts detail={detail} db={query.db} />
          <KeyActions
            detail={detail}
            query={query}
            reloading={reading.isFetching}
            onReload={reload}
            onDeleted={onClose}
          />
          <ValueText
            value={detail.value}
            rawUrl={rawValueUrl(cluster.id, { id: detail.id, node: detail.node, db: query.db })}
          />
        </Stack>
      )}
    </Loaded>
  );
}
