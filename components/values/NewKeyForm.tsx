import { Group, NativeSelect, NumberInput, Switch, TextInput } from '@mantine/core';
import { useState } from 'react';
import { useCluster } from '@/lib/client/use-clusters';
import { useWriteKey, useWriteMember } from '@/lib/client/use-key-write';
import { useUrlState } from '@/lib/client/use-url-state';
import { MAX_FLAGS } from '@/lib/model/key-write';
import type { Key } from '@/lib/model/keys';
import { CollectionType } from '@/lib/model/members';
import { ChangeForm } from './ChangeForm';
import { ExactTextarea } from './ExactTextarea';
import { KeyNameInput } from './KeyNameInput';
import { MemberFields } from './MemberFields';
import { additionOf } from './member-shapes';
import { parseTtl, TTL_HINT } from './parse-ttl';
import { useNodeChoice } from './use-node-choice';
import { ValueFile } from './ValueFile';

/** Creates a key and opens it. It never overwrites one. */
export function NewKeyForm({ db, onClose }: { db: number | undefined; onClose: () => void }) {
  const cluster = useCluster();
  const [, updateUrl] = useUrlState();
  const [name, setName] = useState('');
  const [type, setType] = useState('string');
  const [draft, setDraft] = useState({ name: '', value: '' });
  const [file, setFile] = useState<{ base64: string | null } | null>(null);
  const [ttl, setTtl] = useState('');
  const [flags, setFlags] = useState<number | string>('');

  const isRedis = cluster.engine === 'redis';
  const choice = useNodeChoice(name);

  const query = { name, db, node: choice.node };
  const [keyWrite, memberWrite] = [useWriteKey(cluster.id, query), useWriteMember(cluster.id, query)];
  const collection = CollectionType.safeParse(type).data;
  const ttlSec = ttl.trim() === '' ? undefined : parseTtl(ttl);
  const hasValue = collection !== undefined || file?.base64 !== null;

  function show(key: Key | null) {
    onClose();
    if (key) updateUrl({ key: key.id, at: null }, 'push');
  }

  function create() {
    if (ttlSec === null) return;
    if (collection) {
      memberWrite.mutate(
        { ...additionOf(collection, draft), newKey: { ttlSec } },
        { onSuccess: ({ key }) => show(key) },
      );
    } else {
      const value = file ? { base64: file.base64 ?? undefined } : { text: draft.value };
      keyWrite.mutate(
        { op: 'add', ...value, ttlSec, flags: flags === '' ? undefined : Number(flags) },
        { onSuccess: show },
      );
    }
  }

  return (
    <ChangeForm
      label="New key"
      action="Create key"
      ready={name !== '' && ttlSec !== null && hasValue && choice.isMade}
      request={collection ? memberWrite : keyWrite}
      onSubmit={create}
      onCancel={onClose}
    >
      <KeyNameInput label="Name" data-autofocus value={name} onChange={setName} />
      {choice.select && <NativeSelect {...choice.select} />}
      <Group grow align="flex-start">
        {isRedis ? (
          <NativeSelect
            label="Type"
            data={['string', ...CollectionType.options]}
            value={type}
            onChange={(event) => {
              setType(event.currentTarget.value);
              setFile(null);
            }}
          />
        ) : (
          <NumberInput
            label="Flags"
            placeholder="0"
            hideControls
            allowDecimal={false}
            allowNegative={false}
            max={MAX_FLAGS}
            clampBehavior="strict"
            value={flags}
            onChange={setFlags}
          />
        )}
        <TextInput
          label="Expire in"
          placeholder="Never, or 2h"
          error={ttlSec === null && TTL_HINT}
          value={ttl}
          onChange={(event) => setTtl(event.currentTarget.value)}
        />
      </Group>
      {collection ? (
        <MemberFields type={collection} draft={draft} onChange={setDraft} />
      ) : (
        <>
          {file ? (
            <ValueFile label="Value" onChange={(base64) => setFile({ base64 })} />
          ) : (
            <ExactTextarea
              label="Value"
              rows={6}
              value={draft.value}
              onChange={(value) => setDraft({ ...draft, value })}
            />
          )}
          <Switch
            size="xs"
            label="Take the bytes from a file"
            checked={file !== null}
            onChange={() => setFile(file ? null : { base64: null })}
          />
        </>
      )}
    </ChangeForm>
  );
}
