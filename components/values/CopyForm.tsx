import { Checkbox, NativeSelect, Text } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { useState } from 'react';
import { DatabaseSelect } from '@/components/keys/DatabaseSelect';
import { Notice } from '@/components/ui/Notice';
import { ApiError } from '@/lib/client/api';
import { useCluster } from '@/lib/client/use-clusters';
import { useDatabases } from '@/lib/client/use-databases';
import { useCopyKey } from '@/lib/client/use-key';
import { useUrlState } from '@/lib/client/use-url-state';
import type { CopyKind } from '@/lib/model/key-copy';
import { keyBytesOf } from '@/lib/model/key-name';
import { isShortId, type Key } from '@/lib/model/keys';
import { ChangeForm } from './ChangeForm';
import { KeyNameInput } from './KeyNameInput';
import type { KeyFormProps } from './use-key-change';
import { useNodeChoice } from './use-node-choice';

const WORDS = {
  rename: { label: 'Rename the key', action: 'Rename key', done: 'Renamed' },
  copy: { label: 'Duplicate the key', action: 'Duplicate key', done: 'Duplicated' },
};

const ESCAPES = 'An edited name is stored as it is written, so \\xNN becomes four characters';

/** Renames or duplicates the open key, and opens the result. */
export function CopyForm({ kind, detail, db, onClose }: KeyFormProps & { kind: CopyKind }) {
  const cluster = useCluster();
  const [, updateUrl] = useUrlState();
  const request = useCopyKey(cluster.id, { id: detail.id, node: detail.node, db }, kind);
  const ownName = detail.wholeName ?? detail.name;
  const [name, setName] = useState(ownName);
  const [toDb, setToDb] = useState(db);
  const [overwrite, setOverwrite] = useState(false);
  const [evict, setEvict] = useState(false);
  const choice = useNodeChoice(name);
  const defaultDb = useDatabases(cluster).data?.defaultDb;
  const { label, action, done } = WORDS[kind];

  // A name that is shown with escapes keeps its bytes for as long as it is left alone.
  const keepsBytes = name === ownName && !isShortId(detail.id);
  const to = keepsBytes ? { base64: btoa(String.fromCharCode(...keyBytesOf(detail.id))) } : { text: name };
  const isElsewhere =
    name !== ownName || (toDb ?? defaultDb) !== (db ?? defaultDb) || (choice.node ?? detail.node) !== detail.node;
  const lacksRoom = request.error instanceof ApiError && request.error.code === 'no-room';

  function show(key: Key) {
    notifications.show({ title: done, message: `${detail.name} → ${key.name}`, style: { overflowWrap: 'anywhere' } });
    onClose();
    updateUrl({ key: key.id, name: null, at: key.node, db: toDb }, kind === 'copy' ? 'push' : 'replace');
  }

  function send() {
    const destination = { to, db: toDb ?? defaultDb, node: choice.chosen, overwrite, evict };
    request.mutate(destination, { onSuccess: show });
  }

  return (
    <ChangeForm
      label={label}
      action={action}
      ready={name !== '' && isElsewhere && choice.isMade}
      request={request}
      onSubmit={send}
      onCancel={onClose}
    >
      <KeyNameInput
        label="New name"
        description={!keepsBytes && /\\x[\da-f]{2}/.test(name) && ESCAPES}
        autoFocus
        value={name}
        onChange={setName}
      />
      <DatabaseSelect label="Into" db={toDb} onChange={(chosen) => setToDb(chosen ? Number(chosen) : undefined)} />
      {choice.select && <NativeSelect {...choice.select} />}
      <Checkbox
        label="Overwrite a key that has this name"
        checked={overwrite}
        onChange={(event) => setOverwrite(event.currentTarget.checked)}
      />
      {(lacksRoom || evict) && (
        <Checkbox
          label="Allow evictions to make room"
          checked={evict}
          onChange={(event) => setEvict(event.currentTarget.checked)}
        />
      )}
      <Text size="xs" c="dimmed">
        {detail.flags === null ? 'The expiry is kept.' : 'The expiry and the flags are kept.'}
      </Text>
      {kind === 'rename' && detail.meaning?.markerWarning && (
        <Notice tone="warning">A rename removes the old name. {detail.meaning.markerWarning}</Notice>
      )}
    </ChangeForm>
  );
}
