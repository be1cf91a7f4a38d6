import { Button, Drawer } from '@mantine/core';
import { SearchX } from 'lucide-react';
import { useState } from 'react';
import { StoredFormChoice } from '@/components/keys/StoredFormChoice';
import { Empty } from '@/components/ui/Empty';
import { ErrorBoundary } from '@/components/ui/ErrorBoundary';
import { Loaded } from '@/components/ui/Loaded';
import { ApiError } from '@/lib/client/api';
import { mayLeave } from '@/lib/client/unsaved';
import { useCluster } from '@/lib/client/use-clusters';
import { useKey } from '@/lib/client/use-key';
import { useReadAgain } from '@/lib/client/use-key-write';
import type { KeyQuery } from '@/lib/model/keys';
import type { LayerName } from '@/lib/model/layers';
import { type Editing, KeyPanel } from './KeyPanel';

interface ValueDrawerProps {
  /** null while no key is open. */
  query: KeyQuery | null;
  onClose: () => void;
}

export function ValueDrawer({ query, onClose }: ValueDrawerProps) {
  const identity = JSON.stringify(query);
  const [{ editing, of }, setChange] = useState<{ editing: Editing; of: string }>({ editing: null, of: identity });
  if (of !== identity) setChange({ editing: null, of: identity });
  const onEdit = (next: Editing) => setChange({ editing: next, of: identity });
  return (
    <Drawer
      opened={query !== null}
      onClose={() => mayLeave() && onClose()}
      closeOnEscape={editing === null}
      closeOnClickOutside={editing === null}
      position="right"
      size={680}
      title="Key"
      overlayProps={{ backgroundOpacity: 0.25 }}
      closeButtonProps={{ 'aria-label': 'Close' }}
    >
      <ErrorBoundary>
        {query && <OpenKey key={identity} query={query} editing={editing} onEdit={onEdit} onClose={onClose} />}
      </ErrorBoundary>
    </Drawer>
  );
}

interface OpenKeyProps {
  query: KeyQuery;
  editing: Editing;
  onEdit: (editing: Editing) => void;
  onClose: () => void;
}

function OpenKey({ onClose, ...panel }: OpenKeyProps) {
  const cluster = useCluster();
  const [as, setAs] = useState<LayerName>();
  const reading = useKey(cluster.id, { ...panel.query, as });
  const reload = useReadAgain(cluster.id);
  const { error } = reading;
  const { name, db } = panel.query;
  const status = error instanceof ApiError ? error.status : null;
  // Kept while the name is read again. memcached refuses a name with a space, which Rails stores escaped.
  const [miss, setMiss] = useState<Error | null>(null);
  if ((status === 404 || status === 400) && error !== miss) setMiss(error);
  const missing = (
    <Empty
      icon={SearchX}
      title="Key not found"
      action={
        <Button size="xs" variant="default" onClick={reload}>
          Look again
        </Button>
      }
    >
      {miss?.message}
    </Empty>
  );
  if (name && miss && !reading.data) {
    return (
      <StoredFormChoice query={{ name, db }} missing={missing} onChoose={() => panel.onEdit(null)}>
        {(id) => <OpenKey key={id} {...panel} query={{ id, db }} onClose={onClose} />}
      </StoredFormChoice>
    );
  }
  // An open editor outlives its key, so that what was typed can still be copied.
  if (panel.editing === null && status === 404) return missing;
  return (
    <Loaded query={reading} height={320}>
      {(detail) => (
        <KeyPanel
          {...panel}
          detail={detail}
          override={{ as, onChange: setAs }}
          reloading={reading.isFetching}
          onReload={reload}
          onDeleted={onClose}
        />
      )}
    </Loaded>
  );
}
