import { Group, NativeSelect, NumberInput, Switch, TextInput } from '@mantine/core';
import { useState } from 'react';
import { useCluster } from '@/lib/client/use-clusters';
import { useWriteKey, useWriteMember } from '@/lib/client/use-key-write';
import { usePlacement } from '@/lib/client/use-placement';
import { useUrlState } from '@/lib/client/use-url-state';
import { MAX_FLAGS } from '@/lib/model/key-write';
import type { Key } from '@/lib/model/keys';
import { CollectionType } from '@/lib/model/members';
import { ChangeForm } from './ChangeForm';
import { ExactTextarea } from './ExactTextarea';
import { MemberFields } from './MemberFields';
import { additionOf } from './member-shapes';
import { parseTtl, TTL_HINT } from './parse-ttl';
import { ValueFile } from './ValueFile';
import classes from './values.module.css';

/** Creates a key and opens it. It never overwrites one. */
export function NewKeyForm({ db, onClose }: { db: number | undefined; onClose: () => void }) {
  const cluster = useCluster();
  const [, updateUrl] = useUrlState();
  const [name, setName] = useState('');
  const [node, setNode] = useState('');
  const [type, setType] = useState('string');
  const [draft, setDraft] = useState({ name: '', value: '' });
  const [file, setFile] = useState<{ base64: string | null } | null>(null);
  const [ttl, setTtl] = useState('');
  const [flags, setFlags] = useState<number | string>('');

  const primaries = cluster.nodes.filter(({ role }) => role === 'primary');
  const isRedis = cluster.engine === 'redis';
  const choosesNode = primaries.length > 1 && !(isRedis && cluster.discovery.source !== null);
  const placement = usePlacement(cluster.id, choosesNode && name !== '' ? { name } : null);
  const home = primaries.find(({ id }) => id === placement.data?.node);

  const query = { name, db, node: node || home?.id };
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
      ready={name !== '' && ttlSec !== null && hasValue && (!choosesNode || query.node !== undefined)}
      request={collection ? memberWrite : keyWrite}
      onSubmit={create}
      onCancel={onClose}
    >
      <TextInput
        label="Name"
        data-autofocus
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        classNames={{ input: classes.input }}
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
      />
      {choosesNode && (
        <NativeSelect
          label="Node"
          description="The application finds a key only on the node that it would have chosen"
          data={[
            { value: '', label: home ? `${home.address}, as ${placement.data?.scheme} chooses` : 'Choose a node' },
            ...primaries.map(({ id, address }) => ({ value: id, label: address })),
          ]}
          error={
            home && node !== '' && node !== home.id
              ? `The application looks for this key on ${home.address}`
              : placement.error?.message
          }
          value={node}
          onChange={(event) => setNode(event.currentTarget.value)}
        />
      )}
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
